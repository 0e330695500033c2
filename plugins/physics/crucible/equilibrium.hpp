#pragma once

#include "balance.hpp"

namespace lenz::crucible {

struct Equilibrium {
    Body body;
    std::optional<SurfaceField> field; ///< Absent without currents.
    double pressure;                   ///< P in τκ + ρgz + B²/2μ₀ = P.
    bool stable;                       ///< Against disturbances that keep the axial symmetry.
};

/// Lets the surface relax from a cap, as a viscous melt would, until the pressures balance.
/// Throws Infeasible, with what happened, if they never do.
[[nodiscard]] Equilibrium findEquilibrium(const Setting& setting, const Vector& strengths);

} // namespace lenz::crucible
