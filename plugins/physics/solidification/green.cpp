#include "green.hpp"

#include <lenz/sdk/bessel.hpp>
#include <lenz/sdk/constants.hpp>

#include <numeric>

namespace lenz::solidification {
namespace {

using Eigen::ArrayXcd;

Complex wavenumber(double frequency, double conductivity) {
    return std::sqrt(Complex(0, 2 * std::numbers::pi * frequency * vacuumPermeability * conductivity));
}

ArrayXcd runningProduct(ArrayXcd factors) {
    std::partial_sum(factors.begin(), factors.end(), factors.begin(), std::multiplies());
    return factors;
}

} // namespace

BesselOrders::BesselOrders(Complex argument, Index count)
    : x(argument), iSteps(count), kSteps(count), iSlopes(count), kSlopes(count) {
    // Each recurrence runs the way in which it is stable: that of I downwards from far above, that of K upwards.
    const ScaledBessel first = scaledBessel(x);
    const Complex inverse = 1.0 / x;
    Complex above = 0;
    for (Index n = count + 30 + static_cast<Index>(std::abs(x)); n >= 0; --n) {
        const auto order = static_cast<double>(n);
        if (n < count) iSlopes[n] = order + x * above;
        above = n > 0 ? 1.0 / (2 * order * inverse + above) : first.i0;
        if (n < count) iSteps[n] = above;
    }
    kSteps[0] = first.k0;
    Complex next = first.k1 / first.k0;
    for (Index n = 0; n < count; ++n) {
        const auto order = static_cast<double>(n);
        kSlopes[n] = order - x * next;
        if (n + 1 < count) kSteps[n + 1] = next;
        next = 2 * (order + 1) * inverse + 1.0 / next;
    }
}

ArrayXcd BesselOrders::growthFrom(const BesselOrders& other) const {
    return std::exp(x - other.x) * runningProduct(iSteps / other.iSteps);
}

ArrayXcd BesselOrders::decayFrom(const BesselOrders& other) const {
    return std::exp(other.x - x) * runningProduct(kSteps / other.kSteps);
}

Vector modeNorms() {
    Vector norms = Vector::Constant(2 * LayeredPipe::orders, std::numbers::pi);
    norms[0] *= 2;
    return norms;
}

LayeredPipe::LayeredPipe(const Rig& rig, double frequency)
    : outerRadius_(rig.outerRadius), liquid_(wavenumber(frequency, rig.liquidConductivity)),
      solid_(wavenumber(frequency, rig.solidConductivity)),
      drive_(0, -2 * std::numbers::pi * frequency * vacuumPermeability * rig.current),
      atWall_(solid_ * rig.innerRadius, orders) {
    const Complex wall = wavenumber(frequency, rig.wallConductivity);
    const BesselOrders inner(wall * rig.innerRadius, orders);
    const BesselOrders outer(wall * rig.outerRadius, orders);
    const ArrayXcd n = Eigen::ArrayXd::LinSpaced(orders, 0, orders - 1);
    const ArrayXcd inwards = inner.growthFrom(outer);
    const ArrayXcd roundTrip = inwards * outer.decayFrom(inner);

    // A field from the air: in the wall it is I + β K, with β set by the slope that the solid asks for.
    const ArrayXcd beta = (inner.iSlopes - atWall_.iSlopes) / (atWall_.iSlopes - inner.kSlopes);
    outerSlopes_ = (outer.iSlopes + beta * roundTrip * outer.kSlopes) / (1 + beta * roundTrip);
    transmission_ = inwards * (1 + beta) / ((1 + beta * roundTrip) * (n + outerSlopes_));

    // A field from the solid: in the wall it is K + η I, with η set by the air's r⁻ⁿ.
    const ArrayXcd eta = -(outer.kSlopes + n) / (outer.iSlopes + n);
    const ArrayXcd slopes = (inner.kSlopes + eta * roundTrip * inner.iSlopes) / (1 + eta * roundTrip);
    const ArrayXcd reflected =
        (slopes - atWall_.kSlopes) / ((atWall_.iSlopes - slopes) * (atWall_.iSlopes - atWall_.kSlopes));
    reflection_ = reflected.replicate(2, 1) / modeNorms().array();
}

ComplexMatrix LayeredPipe::modes(Complex point, Complex direction) const {
    const double radius = std::abs(point);
    const BesselOrders here(solid_ * radius, orders);
    const ArrayXcd radial = radialModes(here);
    const Complex local = direction / point; // The direction's radial and angular parts, each over the radius.
    ComplexMatrix result(2, 2 * orders);
    Complex turn = 1;
    for (Index n = 0; n < orders; ++n) {
        const Complex outwards = here.iSlopes[n] * local.real();
        const double around = static_cast<double>(n) * local.imag();
        result.col(n) << radial[n] * turn.real(), radial[n] * (outwards * turn.real() - around * turn.imag());
        result.col(orders + n) << radial[n] * turn.imag(), radial[n] * (outwards * turn.imag() + around * turn.real());
        turn *= point / radius;
    }
    return result;
}

ComplexVector LayeredPipe::transmission(Complex outside) const {
    ComplexVector result(2 * orders);
    Complex power = 1;
    for (Index n = 0; n < orders; ++n) {
        result[n] = transmission_[n] * power.real();
        result[orders + n] = transmission_[n] * power.imag();
        power *= outerRadius_ / std::conj(outside);
    }
    return result.array() / modeNorms().array();
}

ComplexMatrix LayeredPipe::transmission(const std::vector<Loop>& loops) const {
    ComplexMatrix result(2 * orders, std::ssize(loops));
    for (Index i = 0; i < result.cols(); ++i)
        result.col(i) = transmission(loops[i].plus) - transmission(loops[i].minus);
    return result;
}

Complex LayeredPipe::inAir(Complex a, Complex b) const {
    Complex sum = std::log(std::abs(a * b) / (outerRadius_ * std::abs(a - b))) + 1.0 / outerSlopes_[0];
    Complex power = 1;
    for (Index n = 1; n < orders; ++n) {
        const auto order = static_cast<double>(n);
        power *= outerRadius_ * outerRadius_ / (a * std::conj(b));
        sum += (order - outerSlopes_[n]) / (order * (order + outerSlopes_[n])) * power.real();
    }
    return sum / (2 * std::numbers::pi);
}

ComplexMatrix LayeredPipe::solidVoltages(const Rig& rig) const {
    return ComplexMatrix::NullaryExpr(std::ssize(rig.sensors), std::ssize(rig.sources), [&](Index i, Index j) {
        const Loop& sensor = rig.sensors[i];
        const Loop& source = rig.sources[j];
        return drive_ * (inAir(sensor.plus, source.plus) - inAir(sensor.plus, source.minus) -
                         inAir(sensor.minus, source.plus) + inAir(sensor.minus, source.minus));
    });
}

} // namespace lenz::solidification
