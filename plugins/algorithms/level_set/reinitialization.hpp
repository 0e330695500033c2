#pragma once

#include "partition.hpp"

namespace lenz::level_set {

/// Makes a level function the signed distance to its own zero level.
///
/// To do that exactly would also round the surface a little each time. So a node of a cell that the surface cuts keeps
/// its level while that is near its distance, and the surface moves only where the function has become steep or flat.
[[nodiscard]] Vector reinitialized(const Domain& domain, const Vector& levels);

} // namespace lenz::level_set
