#pragma once

#include "melt.hpp"
#include "meniscus.hpp"

namespace lenz::crucible {

/// How the melt is held: at a contact angle on the plane z = 0, pinned at a rim, or, with neither, not at all.
struct Support {
    std::optional<double> contactAngle; ///< Radians.
    std::optional<double> rimRadius;
    double height = 0;       ///< Of a pinned rim, or of a free drop's centre at the start.
    std::vector<Piece> base; ///< Under a pinned rim.

    [[nodiscard]] bool levitated() const { return !contactAngle && !rimRadius; }
};

/// The direct problem.
struct Setting {
    static constexpr int defaultModes = 40;

    Melt melt;
    Coils coils;
    Support support;
    double volume;
    int modes = defaultModes;
};

/// The equations of a free surface: τκ + ρgz + B²/2μ₀ = P along it, its volume, and its rim's radius unless that is
/// free.
///
/// The unknowns are the meniscus's modes, its length, P, and then the angle at a pinned rim or the height of a free
/// drop. The pressure balance is taken against Legendre polynomials, so that the singular field at a corner counts by
/// its integral. Lengths are in units of the volume's cube root, and pressures in τ over that.
class Balance {
public:
    struct Evaluation {
        Vector residual;
        Eigen::Matrix2Xd points; ///< Of the surface, at fixed parameters.
        Eigen::Matrix2Xd normals;
    };

    /// The setting must outlive it. `strengths` are those of `SurfaceField`.
    Balance(const Setting& setting, Vector strengths);

    /// A cap of a sphere, stretched along z if it must be to clear the coils. Throws Infeasible if none does.
    [[nodiscard]] Vector firstGuess() const;

    [[nodiscard]] Body body(const Vector& unknowns) const;
    [[nodiscard]] Index pressureIndex() const { return setting_.modes + 1; }
    [[nodiscard]] double pressure(const Vector& unknowns) const;
    [[nodiscard]] bool magnetic() const { return !strengths_.isZero(0); }

    /// Throws Infeasible if the surface crosses the axis, the support's plane or a coil. Gives the panels that it
    /// needs.
    [[nodiscard]] int admit(const Vector& unknowns) const;

    /// With this many panels, and nodes on each, for the field.
    [[nodiscard]] Evaluation evaluate(const Vector& unknowns, int panels, int order) const;

    /// How far the surface has moved along its normal, in the form of the residual.
    [[nodiscard]] Vector displacement(const Evaluation& from, const Evaluation& to) const;

private:
    [[nodiscard]] Meniscus meniscusOf(const Vector& unknowns) const;
    [[nodiscard]] Vector stretchedCap(double stretch) const;

    const Setting& setting_;
    Vector strengths_;
    double size_;
    Index unknownCount_;
    Quadrature rule_;
    Matrix moments_; ///< From values at the rule's nodes.
};

} // namespace lenz::crucible
