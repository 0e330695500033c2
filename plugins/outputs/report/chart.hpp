#pragma once

#include <lenz/plot.hpp>

namespace lenz::report {

/// A plot as PNG.
[[nodiscard]] std::string drawChart(const Plot& plot);

} // namespace lenz::report
