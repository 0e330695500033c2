#pragma once

#include "partition.hpp"

namespace lenz::level_set {

/// The partition that an image suggests: each phase lies where the contrast of its sign exceeds half of its peak.
/// Without `values`, there is a lower and a higher phase, as far as the bounds leave room.
[[nodiscard]] Partition seed(const Domain& domain, const Vector& image, std::vector<double> values, bool fitsValues);

} // namespace lenz::level_set
