#pragma once

#include "wall.hpp"

#include <lenz/capabilities.hpp>

namespace lenz::eddy_flaw {

/// The depth, length, area and place of the metal that is lost beyond the known notches. If the estimate has a
/// covariance: also their standard errors, and whether the loss stands out from the noise.
[[nodiscard]] Quantities sizeFlaw(const Wall& wall, const Tube& tube, const Estimate& estimate);

} // namespace lenz::eddy_flaw
