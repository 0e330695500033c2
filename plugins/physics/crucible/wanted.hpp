#pragma once

#include "melt.hpp"

namespace lenz::crucible {

[[nodiscard]] Option surfaceOption();

/// The body that the option "surface" describes.
[[nodiscard]] Body wantedBody(const Options& surface);

/// The magnetic pressure that holds a surface at a parameter. There is none on the axis, so it is
/// ρg (z_apex − z) + τ (κ_apex − κ).
[[nodiscard]] double holdingPressure(const Melt& melt, const Curve& surface, double parameter);

/// A field can only push. Throws at `place` if the surface would have to be pulled.
void checkHoldable(const Melt& melt, const Curve& surface, const Options& place);

} // namespace lenz::crucible
