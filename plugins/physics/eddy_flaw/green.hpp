#pragma once

#include "elements.hpp"

namespace lenz::eddy_flaw {

/// The Green's function of a sound tube at one axial wavenumber α: G = (1/π) ∫₀^∞ g(r, r') cos α(z − z') dα.
///
/// In the wall, g = u(r<) v(r>) exp(−γ |r − r'|), with γ² = α² + k². The solutions u and v meet the conditions at the
/// inner and at the outer surface, and are scaled so that nothing overflows.
class SpectralGreen {
public:
    SpectralGreen(const Tube& tube, double frequency, double wavenumber);

    /// ∫∫ φᵢ(r) g(r, r') φⱼ(r') r r' dr dr' for the radial functions φ = P/√r.
    [[nodiscard]] ComplexMatrix withinWall(const Partition& radial) const;

    /// ∫∫ φᵢ(r) g(r, r') r r' dr dr', with r' over the radii of a coil in the bore.
    [[nodiscard]] ComplexVector fromBore(const Partition& radial, Interval coil) const;

private:
    [[nodiscard]] Complex u(double r) const;
    [[nodiscard]] Complex v(double r) const;
    [[nodiscard]] Complex decay(double distance) const { return std::exp(-gamma_ * distance); }

    /// ∫ φ(r) u(r) exp(−γ (to − r)) r dr, from the inner edge of a row of elements up to `to`.
    [[nodiscard]] Eigen::Vector4cd outgoing(const Partition& radial, Index row, double to) const;
    /// ∫ φ(r) v(r) exp(−γ (r − edge)) r dr over a row of elements, from its inner edge.
    [[nodiscard]] Eigen::Vector4cd incoming(const Partition& radial, Index row) const;

    Interval wall_;
    double alpha_;
    Complex gamma_;
    Complex innerReflection_;
    Complex outerReflection_;
    Complex echoes_; ///< The sum over repeated reflections between the two surfaces.
};

} // namespace lenz::eddy_flaw
