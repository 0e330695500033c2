#include "coil.hpp"

#include <lenz/sdk/cells.hpp>

#include <Eigen/Geometry>
#include <fmt/core.h>

namespace lenz::induction {
namespace {

/// Bisects the longest edge for as long as the coil is near enough to reach into the tetrahedron.
bool cuts(const Coil& coil, const Corners& cell, int bisections) {
    const Vector3 centre = cell.rowwise().mean();
    const double distance = coil.distance(centre);
    if (distance <= 0) return true;
    if (bisections == 0 || distance > (cell.colwise() - centre).colwise().norm().maxCoeff()) return false;
    const auto [first, second] = bisected(cell);
    return cuts(coil, first, bisections - 1) || cuts(coil, second, bisections - 1);
}

} // namespace

double Coil::distance(const Vector3& point) const {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Winding& winding : windings) nearest = std::min(nearest, winding.form->distance(winding.local(point)));
    return nearest;
}

Vector3 Coil::potential(const Vector3& point) const {
    Vector3 sum = Vector3::Zero();
    for (const Winding& winding : windings) {
        const Vector3 local = winding.local(point);
        sum += winding.turns * winding.rotation * winding.form->potential(local, winding.form->distance(local));
    }
    return sum;
}

Vector3 Coil::fluxDensity(const Vector3& point) const {
    Vector3 sum = Vector3::Zero();
    for (const Winding& winding : windings) {
        // Central differences, all with one quadrature. In a winding, a long step hides the quadrature's filaments.
        const Vector3 local = winding.local(point);
        const double clearance = winding.form->distance(local);
        const double step = clearance > 0 ? 1e-3 * clearance : 1e-3;
        for (int axis = 0; axis < 3; ++axis) {
            const Vector3 unit = Vector3::Unit(axis);
            const Vector3 change = winding.form->potential(local + step * unit, clearance) -
                                   winding.form->potential(local - step * unit, clearance);
            sum += winding.turns / (2 * step) * winding.rotation * unit.cross(change);
        }
    }
    return sum;
}

std::vector<CurrentElement> Coil::elements(int across) const {
    std::vector<CurrentElement> all;
    for (const Winding& winding : windings) {
        for (const auto& [at, moment] : winding.form->elements(across))
            all.push_back({winding.origin + winding.rotation * at, winding.turns * winding.rotation * moment});
    }
    return all;
}

double mutualInductance(const Coil& drive, const Coil& sense) {
    double sum = 0;
    double magnitude = 0;
    for (const auto& [at, moment] : sense.elements(&drive == &sense ? 14 : 8)) {
        const Vector3 potential = drive.potential(at);
        sum += potential.dot(moment);
        magnitude += potential.norm() * moment.norm();
    }
    return std::abs(sum) > 1e-6 * magnitude ? sum : 0;
}

Matrix centreLines(const std::vector<Coil>& coils) {
    std::vector<double> coordinates;
    for (const Coil& coil : coils) {
        for (const CurrentElement& element : coil.elements(1))
            coordinates.insert(coordinates.end(), element.at.begin(), element.at.end());
    }
    return Matrix::Map(coordinates.data(), 3, std::ssize(coordinates) / 3);
}

void checkClearance(const std::vector<Coil>& coils, const Mesh& mesh, const std::vector<int>& cells) {
    for (std::size_t number = 1; number <= coils.size(); ++number) {
        const Coil& coil = coils[number - 1];
        for (const int cell : cells) {
            const Corners corners = cellCorners(mesh, cell);
            if (!cuts(coil, corners, 21)) continue;
            const int inclusion = mesh.inclusions.empty() ? -1 : mesh.inclusions[cell];
            const Vector3 at = corners.rowwise().mean();
            throw coil.place.error(fmt::format(
                "coil {} cuts {} near ({:.3g}, {:.3g}, {:.3g}) m. A winding must lie in air that is not imaged.",
                number,
                inclusion >= 0 ? fmt::format("truth.inclusions[{}]", inclusion)
                               : fmt::format("the region \"{}\"", mesh.regionNames[mesh.regions[cell]]),
                at.x(), at.y(), at.z()));
        }
    }
}

} // namespace lenz::induction
