#include "elements.hpp"

#include <lenz/sdk/quadrature.hpp>

namespace lenz::eddy_flaw {

Index Partition::indexOf(double x) const {
    return std::clamp<Index>(static_cast<Index>((x - start) / step), 0, count - 1);
}

Eigen::Vector4d Partition::polynomials(Index i, double x) const {
    const double t = 2 * (x - interval(i).middle()) / step;
    Eigen::Vector4d values;
    for (int degree = 0; degree < order; ++degree) {
        values[degree] = std::sqrt((2 * degree + 1) / step) * std::legendre(degree, t);
    }
    return values;
}

Eigen::Matrix4d Partition::products(Index i, Interval part) const {
    static const Quadrature rule = gaussLegendre(order, 0, 1);
    const Interval shared = part.within(interval(i));
    Eigen::Matrix4d sum = Eigen::Matrix4d::Zero();
    for (Index n = 0; n < order; ++n) {
        const Eigen::Vector4d values = polynomials(i, shared.low + rule.nodes[n] * shared.length());
        sum += rule.weights[n] * shared.length() * values * values.transpose();
    }
    return sum;
}

ComplexVector Partition::spectrum(double wavenumber) const {
    // About its centre, the polynomial of degree q gives √((2q + 1) h) i^q j_q(αh/2).
    Eigen::Vector4cd centred;
    for (int degree = 0; degree < order; ++degree) {
        centred[degree] = std::sqrt((2 * degree + 1) * step) * std::sph_bessel(degree, wavenumber * step / 2) *
                          std::polar(1.0, degree * std::numbers::pi / 2);
    }
    ComplexVector values(size());
    for (Index i = 0; i < count; ++i) {
        values.segment<order>(order * i) = std::polar(1.0, wavenumber * interval(i).middle()) * centred;
    }
    return values;
}

Index Elements::functionOf(Index radialPolynomial, Index axialPolynomial) const {
    constexpr Index order = Partition::order;
    const Index element = axialPolynomial / order * radial.count + radialPolynomial / order;
    return functions * element + order * (axialPolynomial % order) + radialPolynomial % order;
}

double elementSize(const Inspection& inspection, double frequency) {
    // At the wall, a coil's field is blurred over twice the gap plus the lesser side of the winding.
    const auto blur = [&](const Coil& coil) {
        return 2 * (inspection.tube.radii.low - coil.radii.high) + std::min(coil.radii.length(), coil.length);
    };
    return std::min({inspection.tube.skinDepth(frequency), blur(inspection.probe),
                     blur(inspection.exciter.value_or(inspection.probe))});
}

Elements coverWall(const Tube& tube, Interval span, double size) {
    const double rows = std::ceil(tube.radii.length() / size);
    const double columns = std::ceil(span.length() / size);
    return {.radial = {tube.radii.low, tube.radii.length() / rows, static_cast<Index>(rows)},
            .axial = {span.middle() - columns * size / 2, size, static_cast<Index>(columns)}};
}

ComplexMatrix Patch::mass() const {
    constexpr Index order = Partition::order;
    ComplexMatrix product(Elements::functions, Elements::functions);
    for (Index j = 0; j < order; ++j) {
        for (Index i = 0; i < order; ++i) product.block<order, order>(order * i, order * j) = axial(i, j) * radial;
    }
    return product;
}

std::vector<Patch> cutIntoPatches(const Wall& wall, const Elements& elements) {
    const auto& [radial, axial] = elements;
    std::vector<Patch> patches;
    for (const auto& [ring, weight, cell] : wall.pieces) {
        for (Index column = axial.indexOf(ring.z.low); column <= axial.indexOf(ring.z.high); ++column) {
            for (Index row = radial.indexOf(ring.r.low); row <= radial.indexOf(ring.r.high); ++row) {
                if (ring.within({radial.interval(row), axial.interval(column)}).area() <= 1e-12 * ring.area()) continue;
                patches.push_back({cell, column * radial.count + row, weight * radial.products(row, ring.r),
                                   axial.products(column, ring.z)});
            }
        }
    }
    return patches;
}

} // namespace lenz::eddy_flaw
