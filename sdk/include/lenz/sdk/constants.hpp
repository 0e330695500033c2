#pragma once

#include <numbers>

namespace lenz {

/// μ₀ in H/m. The measured value differs from this by less than one part in 10⁹.
constexpr double vacuumPermeability = 4e-7 * std::numbers::pi;

} // namespace lenz
