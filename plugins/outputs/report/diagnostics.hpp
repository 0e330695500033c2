#pragma once

#include <lenz/results.hpp>

// The plots that every run has, whatever its physics.

namespace lenz::report {

[[nodiscard]] Plot dataPlot(const Dataset& data);
[[nodiscard]] Plot fitPlot(const Channels& channels, const DataFit& fit);
[[nodiscard]] Plot residualPlot(const Channels& channels, const DataFit& fit);
[[nodiscard]] Plot convergencePlot(const std::vector<MethodResult>& methods, bool noiseKnown);

} // namespace lenz::report
