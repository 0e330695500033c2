#include "fields.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/parallel.hpp>

#include <algorithm>

namespace lenz::induction {

CoilFields::CoilFields(const Discretization& discretization, const Materials& materials, const Response& response,
                       double omega, const Coil& coil, Index column)
    : shared_(discretization), materials_(materials), response_(response), omega_(omega), coil_(coil), column_(column),
      bodies_(shared_.medium.activeCells()) {
    std::erase_if(bodies_, [&](int cell) {
        return materials.conductivity[cell] == 0 && materials.permittivity[cell] == 0 &&
               materials.permeability[cell] == 1;
    });
}

ComplexVector CoilFields::potentialIn(int cell, bool total) const {
    const auto freedoms = shared_.space.freedoms().col(cell);
    ComplexVector potential = response_.potentials(freedoms, column_);
    if (total) potential += shared_.sources(freedoms, column_);
    return potential;
}

CoilFields::Values CoilFields::fromElements(int cell, const ComplexVector& potential, const Eigen::Vector4d& at) const {
    const NedelecElement& element = shared_.space.element();
    const Corners corners = shared_.space.corners(cell);
    Values values = Values::Zero();
    values.col(0) = element.curls(corners, at).lazyProduct(potential.head(element.curlCount()));
    if (materials_.conductivity[cell] == 0 && materials_.permittivity[cell] == 0) return values;
    values.col(1) = Complex(0, -omega_) * element.values(corners, at).lazyProduct(potential);
    values.col(2) = materials_.conductivity[cell] * shared_.medium.anisotropy(cell).lazyProduct(values.col(1)) +
                    Complex(0, omega_ * vacuumPermittivity * materials_.permittivity[cell]) * values.col(1);
    return values;
}

CoilFields::Values CoilFields::inCell(int cell, const Eigen::Vector4d& at) const {
    // In a body, only the coil's interpolated field cancels against the reduced one as it should.
    const bool inBody = std::ranges::binary_search(bodies_, cell);
    Values values = fromElements(cell, potentialIn(cell, inBody), at);
    if (!inBody) values.col(0) += coil_.fluxDensity(shared_.space.corners(cell).lazyProduct(at));
    return values;
}

std::vector<CoilFields::Values> CoilFields::atCellCentres() const {
    std::vector<Values> values(shared_.medium.mesh()->cellCount());
    parallelFor(std::ssize(values),
                [&](Index cell) { values[cell] = inCell(static_cast<int>(cell), Eigen::Vector4d::Constant(0.25)); });
    return values;
}

Eigen::Matrix3Xcd CoilFields::scatteredField(const std::vector<Vector3>& points) const {
    Eigen::Matrix3Xcd sum = Eigen::Matrix3Xcd::Zero(3, std::ssize(points));
    const std::vector<TetrahedronPoint> rule = tetrahedronRule(3);
    for (const int cell : bodies_) {
        const Corners corners = shared_.space.corners(cell);
        const ComplexVector potential = potentialIn(cell, true);
        for (const auto& [at, weight] : rule) {
            // μ₀ J, and μ₀ M = (1 − 1/μ) B.
            const Values values =
                weight * measure(corners) / (4 * std::numbers::pi) * fromElements(cell, potential, at);
            const Eigen::Vector3cd current = vacuumPermeability * values.col(2);
            const Eigen::Vector3cd dipole = (1 - 1 / materials_.permeability[cell]) * values.col(0);
            const Vector3 source = corners.lazyProduct(at);
            for (Index i = 0; i < sum.cols(); ++i) {
                const double distance = (points[i] - source).norm();
                const Vector3 u = (points[i] - source) / distance;
                const Eigen::Vector3cd circling(current.y() * u.z() - current.z() * u.y(),
                                                current.z() * u.x() - current.x() * u.z(),
                                                current.x() * u.y() - current.y() * u.x());
                sum.col(i) += (circling + (3.0 * u.dot(dipole) * u - dipole) / distance) / (distance * distance);
            }
        }
    }
    return sum;
}

std::vector<CoilFields::Values> CoilFields::at(const std::vector<Vector3>& points) const {
    const Field everywhere = cellField(shared_.medium.mesh());
    const Locator locator(everywhere);
    const Eigen::Matrix3Xcd scattered = scatteredField(points);
    std::vector<Values> values(points.size(), Values::Zero());
    for (Index i = 0; i < std::ssize(points); ++i) {
        const auto isNear = [&](int cell) {
            const Vector3 centre = everywhere.points.col(cell);
            return (points[i] - centre).norm() <
                   (shared_.space.corners(cell).colwise() - centre).colwise().norm().maxCoeff();
        };
        const int cell = std::ranges::any_of(bodies_, isNear) ? locator.sampleAt(points[i]) : -1;
        if (cell < 0) {
            values[i].col(0) = coil_.fluxDensity(points[i]) + scattered.col(i);
        } else {
            values[i] = inCell(cell, barycentric(shared_.space.corners(cell), points[i]));
        }
    }
    return values;
}

} // namespace lenz::induction
