#pragma once

#include <numbers>

namespace lenz {

/// μ₀ in H/m. The measured value differs from this by less than one part in 10⁹.
constexpr double vacuumPermeability = 4e-7 * std::numbers::pi;

/// ε₀ in F/m.
constexpr double vacuumPermittivity = 8.8541878128e-12;

constexpr double radiansPerDegree = std::numbers::pi / 180;

} // namespace lenz
