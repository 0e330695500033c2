#include "green.hpp"

#include <lenz/sdk/bessel.hpp>
#include <lenz/sdk/quadrature.hpp>

namespace lenz::eddy_flaw {
namespace {

/// Calls `add(r, weight)` for the nodes of a rule that is good for the exponentials across one element.
template <class Add> void integrate(Interval radii, Add add) {
    static const Quadrature rule = gaussLegendre(12, 0, 1);
    for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
        add(radii.low + rule.nodes[n] * radii.length(), rule.weights[n] * radii.length());
    }
}

} // namespace

SpectralGreen::SpectralGreen(const Tube& tube, double frequency, double wavenumber)
    : wall_(tube.radii), alpha_(wavenumber), gamma_(std::sqrt(alpha_ * alpha_ + tube.squaredWavenumber(frequency))) {
    // E and (1/r) ∂(rE)/∂r are continuous. Their ratio is p in the bore, where E ~ I₁(αr), and −q outside.
    const ScaledBessel bore = scaledBessel(alpha_ * wall_.low);
    const ScaledBessel outside = scaledBessel(alpha_ * wall_.high);
    const Complex p = alpha_ * bore.i0 / bore.i1;
    const Complex q = alpha_ * outside.k0 / outside.k1;
    const ScaledBessel inner = scaledBessel(gamma_ * wall_.low);
    const ScaledBessel outer = scaledBessel(gamma_ * wall_.high);
    innerReflection_ = (gamma_ * inner.i0 - p * inner.i1) / (gamma_ * inner.k0 + p * inner.k1);
    outerReflection_ = (gamma_ * outer.k0 - q * outer.k1) / (gamma_ * outer.i0 + q * outer.i1);
    echoes_ = 1.0 / (1.0 - innerReflection_ * outerReflection_ * decay(2 * wall_.length()));
}

Complex SpectralGreen::u(double r) const {
    const ScaledBessel at = scaledBessel(gamma_ * r);
    return at.i1 + innerReflection_ * at.k1 * decay(2 * (r - wall_.low));
}

Complex SpectralGreen::v(double r) const {
    const ScaledBessel at = scaledBessel(gamma_ * r);
    return echoes_ * (at.k1 + outerReflection_ * at.i1 * decay(2 * (wall_.high - r)));
}

Eigen::Vector4cd SpectralGreen::outgoing(const Partition& radial, Index row, double to) const {
    Eigen::Vector4cd sum = Eigen::Vector4cd::Zero();
    integrate({radial.interval(row).low, to}, [&](double r, double weight) {
        sum += weight * std::sqrt(r) * u(r) * decay(to - r) * radial.polynomials(row, r);
    });
    return sum;
}

Eigen::Vector4cd SpectralGreen::incoming(const Partition& radial, Index row) const {
    const Interval radii = radial.interval(row);
    Eigen::Vector4cd sum = Eigen::Vector4cd::Zero();
    integrate(radii, [&](double r, double weight) {
        sum += weight * std::sqrt(r) * v(r) * decay(r - radii.low) * radial.polynomials(row, r);
    });
    return sum;
}

ComplexMatrix SpectralGreen::withinWall(const Partition& radial) const {
    constexpr Index order = Partition::order;
    // The part with r' < r. The rest is its transpose, so no rule crosses the kink at r = r'.
    ComplexMatrix half = ComplexMatrix::Zero(radial.size(), radial.size());
    ComplexVector fromBelow = ComplexVector::Zero(radial.size()); // What the rows so far send to the next one.
    for (Index row = 0; row < radial.count; ++row) {
        const Interval radii = radial.interval(row);
        half.middleRows<order>(order * row) = incoming(radial, row) * fromBelow.transpose();
        integrate(radii, [&](double r, double weight) {
            const Eigen::Vector4cd receiver = weight * std::sqrt(r) * v(r) * radial.polynomials(row, r);
            half.block<order, order>(order * row, order * row) += receiver * outgoing(radial, row, r).transpose();
        });
        fromBelow *= decay(radial.step);
        fromBelow.segment<order>(order * row) = outgoing(radial, row, radii.high);
    }
    return half + half.transpose();
}

ComplexVector SpectralGreen::fromBore(const Partition& radial, Interval coil) const {
    // For r' in the bore, g(r, r') = g(r, a) I₁(αr') / I₁(αa). Short waves see only the outermost turns.
    Complex winding = 0;
    for (const Interval depths : {Interval{0, 1.0 / 16}, Interval{1.0 / 16, 0.25}, Interval{0.25, 1}}) {
        integrate(depths, [&](double depth, double weight) {
            const double r = coil.high - depth * coil.length();
            winding += weight * coil.length() * r * scaledBessel(alpha_ * r).i1 * std::exp(-alpha_ * (wall_.low - r));
        });
    }
    const Complex atSurface = winding / scaledBessel(alpha_ * wall_.low).i1 * u(wall_.low);
    ComplexVector values(radial.size());
    for (Index row = 0; row < radial.count; ++row) {
        values.segment<Partition::order>(Partition::order * row) =
            atSurface * decay(row * radial.step) * incoming(radial, row);
    }
    return values;
}

} // namespace lenz::eddy_flaw
