#include "band.hpp"

#include <lenz/sdk/dense.hpp>

namespace lenz::solidification {
namespace {

using Eigen::ArrayXcd;

constexpr Index rays = 512;

/// Carries `slopes`, which obey r F′ = `rate(r, F)`, from the band's inner edge to its outer one. That direction is
/// stable. It is classical Runge-Kutta in ln r, with steps that the stiffest of the orders can follow.
template <class Slopes, class Rate>
Slopes acrossBand(const LayeredPipe& pipe, const Band& band, Index orders, Slopes slopes, Rate rate) {
    if (band.outer == band.inner) return slopes;
    const double span = std::log(band.outer / band.inner);
    const double waves = band.outer * std::sqrt(std::norm(pipe.liquidWavenumber()) + std::norm(pipe.solidWavenumber()));
    const int steps = 32 + static_cast<int>(4 * span * (static_cast<double>(orders) + waves));
    const double h = span / steps;
    for (int i = 0; i < steps; ++i) {
        const auto at = [&](double part) { return band.inner * std::exp((i + part) * h); };
        const Slopes a = rate(at(0), slopes);
        const Slopes b = rate(at(0.5), slopes + h / 2 * a);
        const Slopes c = rate(at(0.5), slopes + h / 2 * b);
        slopes += h / 6 * (a + 2 * b + 2 * c + rate(at(1), slopes + h * c));
    }
    return slopes;
}

/// k² at a radius, where the front lies at another.
Complex squaredWavenumber(const LayeredPipe& pipe, const Band& band, double radius, double front) {
    const double frozen = std::clamp(0.5 + (radius - front) / std::max(band.width, 1e-300), 0.0, 1.0);
    const Complex liquid = pipe.liquidWavenumber();
    const Complex solid = pipe.solidWavenumber();
    return (1 - frozen) * liquid * liquid + frozen * solid * solid;
}

/// A concentric band keeps the modes apart: F = r E′/E of each order obeys r F′ = n² + k²r² − F².
ComplexMatrix concentricSlopes(const LayeredPipe& pipe, const Band& band, Index orders) {
    const Eigen::ArrayXd squares = Eigen::ArrayXd::LinSpaced(orders, 0, static_cast<double>(orders) - 1).square();
    const auto rate = [&](double r, const ArrayXcd& values) -> ArrayXcd {
        return squares + r * r * squaredWavenumber(pipe, band, r, band.radii[0]) - values.square();
    };
    const ArrayXcd core = BesselOrders(pipe.liquidWavenumber() * band.inner, orders).iSlopes;
    return acrossBand(pipe, band, orders, core, rate).replicate(2, 1).matrix().asDiagonal();
}

/// Any other couples them. F is then the matrix that gives the modes of r E′ from those of E, and k² that of the
/// product with it. The latter is imaginary.
ComplexMatrix coupledSlopes(const LayeredPipe& pipe, const Band& band, Index orders) {
    const Eigen::ArrayXd n = Eigen::ArrayXd::LinSpaced(orders, 0, static_cast<double>(orders) - 1);
    const Vector angles = 2 * std::numbers::pi / rays * Vector::LinSpaced(rays, 0, rays - 1);
    const Matrix phases = angles * n.matrix().transpose();
    Matrix modes(rays, 2 * orders);
    modes << phases.array().cos(), phases.array().sin();
    Matrix analysis = 2.0 / rays * modes.transpose();
    analysis.row(0) /= 2;
    const auto rate = [&](double r, const ComplexMatrix& values) {
        const Vector losses =
            band.radii.unaryExpr([&](double front) { return r * r * squaredWavenumber(pipe, band, r, front).imag(); });
        ComplexMatrix change = -values * values;
        change.imag() += Matrix(analysis * Matrix(losses.asDiagonal() * modes));
        change.diagonal().array() += n.square().replicate(2, 1);
        return change;
    };
    const ArrayXcd core = BesselOrders(pipe.liquidWavenumber() * band.inner, orders).iSlopes.replicate(2, 1);
    return acrossBand(pipe, band, orders, ComplexMatrix(core.matrix().asDiagonal()), rate);
}

/// The signal of order n falls as (outer² / (r_source r_sensor))ⁿ.
Index ordersNeeded(const Rig& rig, const Band& band) {
    const auto nearest = [](const std::vector<Loop>& loops) {
        double least = std::numeric_limits<double>::infinity();
        for (const Loop& loop : loops) least = std::min({least, std::abs(loop.plus), std::abs(loop.minus)});
        return least;
    };
    const double fall = std::log(nearest(rig.sources) * nearest(rig.sensors) / (band.outer * band.outer));
    return std::clamp<Index>(std::lround(20 / fall), 24, LayeredPipe::orders);
}

} // namespace

Band::Band(const Front& front, double bandWidth)
    : width(bandWidth), radii(Eigen::ArrayXd::LinSpaced(rays, 0, rays - 1).unaryExpr([&](double ray) {
          return front.radius(2 * std::numbers::pi * ray / rays);
      })),
      inner(radii.minCoeff() - width / 2), outer(radii.maxCoeff() + width / 2) {}

/// Outside the band, each incident mode gains outgoing ones and the wall's reflection of those, in the amounts that
/// give the sum the band's slopes.
ComplexMatrix bandVoltages(const Rig& rig, const LayeredPipe& pipe, const Band& band) {
    const Index orders = ordersNeeded(rig, band);
    std::vector<Index> kept(2 * orders);
    for (Index i = 0; i < 2 * orders; ++i) kept[i] = i / orders * LayeredPipe::orders + i % orders;
    const ComplexMatrix slopes = (band.isConcentric() ? concentricSlopes : coupledSlopes)(pipe, band, orders);
    const auto lessSlopes = [&](const ArrayXcd& own) {
        ComplexMatrix difference = -slopes;
        difference.diagonal().array() += own.head(orders).replicate(2, 1);
        return difference;
    };
    const BesselOrders edge(pipe.solidWavenumber() * band.outer, LayeredPipe::orders);
    const ComplexVector radial = pipe.radialModes(edge).head(orders).replicate(2, 1);
    const ComplexVector reflected = radial.array().square() * pipe.reflection()(kept).array();
    const ComplexVector outgoing =
        1 / ((edge.iSlopes - edge.kSlopes).head(orders).replicate(2, 1) * modeNorms()(kept).array());
    const auto atEdge = [&](const std::vector<Loop>& loops) -> ComplexMatrix {
        return radial.asDiagonal() * pipe.transmission(loops)(kept, Eigen::all);
    };
    const ComplexMatrix incoming = lessSlopes(edge.iSlopes);
    const ComplexMatrix amounts =
        solveSquareComplex(incoming * reflected.asDiagonal() + lessSlopes(edge.kSlopes) * outgoing.asDiagonal(),
                           -incoming * atEdge(rig.sources));
    return pipe.drive() * atEdge(rig.sensors).transpose() * amounts;
}

} // namespace lenz::solidification
