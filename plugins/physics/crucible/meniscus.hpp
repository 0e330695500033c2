#pragma once

#include "body.hpp"

#include <lenz/algebra.hpp>

#include <optional>

namespace lenz::crucible {

/// The Legendre polynomials below a degree on [0, 1], scaled to be orthonormal there.
[[nodiscard]] Vector legendre(double t, Index count);

/// A free surface, given by its slope ψ against arc length. That form has no singularity at the apex or where the
/// surface is vertical, and allows overhangs. With t from 0 at the rim to 1 at the apex,
///
///     ψ(t) = rimAngle · (1 − t) + t (1 − t) Σ modes[k] P_k(t),     dr/ds = −cos ψ,     dz/ds = sin ψ.
struct Meniscus {
    Vector modes;
    double rimAngle; ///< Through the liquid; π for a closed drop.
    double length;
    double rimHeight = 0;

    /// The radius that the slope leads to at the rim.
    [[nodiscard]] double rimRadius() const;

    /// If `pinnedRadius` is given, the curve is sheared to begin there. That does nothing once it equals `rimRadius`.
    [[nodiscard]] Curve curve(std::optional<double> pinnedRadius) const;

    /// The meniscus with this many modes, and this angle at the rim, that follows a curve.
    [[nodiscard]] static Meniscus following(const Curve& curve, Index modeCount, double rimAngle);
};

} // namespace lenz::crucible
