#pragma once

#include "variances.hpp"

namespace lenz::redundancy {

/// Adds each source's typical level, the sensors that are far above it, and a plot of all sensors' levels.
void summarize(const std::vector<NoiseSource>& sources, const Variances& variances, Whitening& whitening);

} // namespace lenz::redundancy
