#pragma once

#include "rig.hpp"

namespace lenz::solidification {

/// The modified Bessel functions of one argument x and the orders n below a count, in forms that cannot overflow.
struct BesselOrders {
    BesselOrders(Complex argument, Index count);

    /// Iₙ(x) / Iₙ(other), and likewise for Kₙ.
    [[nodiscard]] Eigen::ArrayXcd growthFrom(const BesselOrders& other) const;
    [[nodiscard]] Eigen::ArrayXcd decayFrom(const BesselOrders& other) const;

    Complex x;
    Eigen::ArrayXcd iSteps;  ///< e⁻ˣ I₀, then Iₙ / Iₙ₋₁.
    Eigen::ArrayXcd kSteps;  ///< eˣ K₀, then Kₙ / Kₙ₋₁.
    Eigen::ArrayXcd iSlopes; ///< x Iₙ′ / Iₙ
    Eigen::ArrayXcd kSlopes; ///< x Kₙ′ / Kₙ
};

/// The Green's function of the pipe when it is full of solid, at one frequency: (∇² − k²) G = −δ with k² = iωμ₀σ, and G
/// bounded far away.
///
/// In the solid, fields are sums of the modes Ĩₙ(r) cos nφ, then Ĩₙ(r) sin nφ, with Ĩₙ(r) = Iₙ(kr) / Iₙ(k · inner
/// radius).
class LayeredPipe {
public:
    /// The wall differs only in conductivity, so the reflection of order n is O(n⁻³) even beside it.
    static constexpr Index orders = 160;

    LayeredPipe(const Rig& rig, double frequency);

    [[nodiscard]] Complex liquidWavenumber() const { return liquid_; }
    [[nodiscard]] Complex solidWavenumber() const { return solid_; }
    /// E = drive · G for the rig's current.
    [[nodiscard]] Complex drive() const { return drive_; }

    /// Ĩₙ at a radius whose Bessel functions are given.
    [[nodiscard]] Eigen::ArrayXcd radialModes(const BesselOrders& at) const { return at.growthFrom(atWall_); }

    /// The modes at a point in the solid: their values, then their derivatives along a unit vector, in two rows.
    [[nodiscard]] ComplexMatrix modes(Complex point, Complex direction) const;

    /// Between points in the solid, G = K₀(kR) / 2π + Σ reflection · mode(one point) · mode(the other).
    [[nodiscard]] const ComplexVector& reflection() const { return reflection_; }

    /// From a point in the air to one in the solid, G = Σ transmission · mode.
    [[nodiscard]] ComplexVector transmission(Complex outside) const;
    /// A column for each loop: that of its plus conductor less that of its minus one.
    [[nodiscard]] ComplexMatrix transmission(const std::vector<Loop>& loops) const;

    /// G between two points in the air.
    [[nodiscard]] Complex inAir(Complex a, Complex b) const;

    /// Sensors by sources, without a liquid core.
    [[nodiscard]] ComplexMatrix solidVoltages(const Rig& rig) const;

private:
    double outerRadius_;
    Complex liquid_;
    Complex solid_;
    Complex drive_;
    BesselOrders atWall_;
    Eigen::ArrayXcd outerSlopes_; ///< r E′ / E of each order, at the pipe's outside.
    Eigen::ArrayXcd transmission_;
    ComplexVector reflection_;
};

/// ∫ cos² nφ dφ over a turn, for each mode.
[[nodiscard]] Vector modeNorms();

} // namespace lenz::solidification
