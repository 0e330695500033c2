#pragma once

#include <lenz/results.hpp>

// The plots that every run has, whatever its physics.

namespace lenz::report {

[[nodiscard]] Plot dataPlot(const Dataset& data);
[[nodiscard]] Plot fitPlot(const Channels& channels, const DataFit& fit);
[[nodiscard]] Plot residualPlot(const Channels& channels, const DataFit& fit);
[[nodiscard]] Plot convergencePlot(const std::vector<MethodResult>& methods, bool noiseKnown);

/// Whether a block has too many plain values to list, so that they are plotted.
[[nodiscard]] inline bool isPlotted(const Block& block) {
    return !block.field && block.role != Role::Fixed && block.size() > 20;
}
[[nodiscard]] Plot valuePlot(const State& state, std::size_t block);

} // namespace lenz::report
