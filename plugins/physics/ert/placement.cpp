#include "electrodes.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/format.h>

namespace lenz::ert {
namespace {

/// The point of a simplex that is nearest to `point`: its foot on the simplex's span, or else on one of its sides.
Point nearestOn(const Corners& simplex, const Point& point) {
    const Index last = simplex.cols() - 1;
    if (last == 0) return simplex.col(0);
    Point nearest = simplex.col(0);
    for (Index omitted = 0; omitted <= last; ++omitted) {
        Corners side = simplex.leftCols(last);
        if (omitted < last) side.col(omitted) = simplex.col(last);
        const Point candidate = nearestOn(side, point);
        if ((candidate - point).norm() < (nearest - point).norm()) nearest = candidate;
    }
    const Point u = simplex.col(1) - simplex.col(0);
    const Point v = simplex.col(last) - simplex.col(0);
    const Point offset = point - simplex.col(0);
    const double determinant = u.dot(u) * v.dot(v) - u.dot(v) * u.dot(v);
    const double t = last == 1 ? 0 : (offset.dot(v) * u.dot(u) - offset.dot(u) * u.dot(v)) / determinant;
    const double s = (offset.dot(u) - t * u.dot(v)) / u.dot(u);
    return s >= 0 && t >= 0 && s + t <= 1 ? Point(simplex.col(0) + s * u + t * v) : nearest;
}

/// Finds the point of a mesh that is nearest to a given one.
class Finder {
public:
    explicit Finder(const Mesh& mesh) : mesh_(mesh), lows_(Eigen::Matrix3Xd::Zero(3, mesh.cellCount())), highs_(lows_) {
        if (!hasSimplices(mesh)) throw Unsupported("it needs a mesh of triangles or tetrahedra.");
        for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
            const Corners corners = cellCorners(mesh, cell);
            const Point margin = 1e-6 * (corners.rowwise().maxCoeff() - corners.rowwise().minCoeff());
            lows_.col(cell).head(mesh.dimension()) = corners.rowwise().minCoeff() - margin;
            highs_.col(cell).head(mesh.dimension()) = corners.rowwise().maxCoeff() + margin;
        }
    }

    std::optional<Site> inside(const Point& point) const {
        Eigen::Array3d padded = Eigen::Array3d::Zero();
        padded.head(point.size()) = point;
        for (int cell = 0; cell < mesh_.cellCount(); ++cell) {
            if ((padded < lows_.col(cell).array()).any() || (padded > highs_.col(cell).array()).any()) continue;
            const Vector coordinates = barycentric(cellCorners(mesh_, cell), point);
            if (coordinates.minCoeff() > -1e-6) return Site{cell, coordinates};
        }
        return std::nullopt;
    }

    Site onSurface(const Point& point) {
        if (surface_.empty()) {
            surface_ = faces(mesh_);
            std::erase_if(surface_, [](const Face& face) { return face.second >= 0; });
        }
        Site site;
        double least = std::numeric_limits<double>::infinity();
        for (const Face& face : surface_) {
            const Point nearest = nearestOn(faceCorners(mesh_, face), point);
            if ((nearest - point).norm() >= least) continue;
            least = (nearest - point).norm();
            site = {face.first, barycentric(cellCorners(mesh_, face.first), nearest)};
        }
        return site;
    }

private:
    const Mesh& mesh_;
    Eigen::Matrix3Xd lows_; ///< The box around each cell.
    Eigen::Matrix3Xd highs_;
    std::vector<Face> surface_;
};

} // namespace

Electrodes placeElectrodes(const Mesh& mesh, const Matrix& positions, const Options& model) {
    Finder finder(mesh);
    const Vector spacing = spacings(positions);
    if (!spacing.allFinite()) throw model.error("all electrodes are at the same place.");
    Electrodes electrodes{.points = positions};
    Vector moves = Vector::Zero(positions.cols());
    for (Index i = 0; i < positions.cols(); ++i) {
        const std::optional<Site> inside = finder.inside(positions.col(i));
        const Site& site = electrodes.sites.emplace_back(inside ? *inside : finder.onSurface(positions.col(i)));
        if (inside) continue;
        electrodes.points.col(i) = cellCorners(mesh, site.cell).lazyProduct(site.barycentric);
        moves[i] = (electrodes.points.col(i) - positions.col(i)).norm();
        const double tolerance = model["snap"].numberOr(spacing[i] / 4);
        if (moves[i] <= tolerance) continue;
        const Vector given = positions.col(i);
        throw model.error(fmt::format("electrode {}, at ({:.8g}), lies {:.3g} m outside the mesh, and \"snap\" allows "
                                      "{:.3g} m. Check the positions' unit and origin.",
                                      i + 1, fmt::join(given.begin(), given.end(), ", "), moves[i], tolerance));
    }
    if (Index farthest = 0; moves.maxCoeff(&farthest) > 0) {
        logWarning(fmt::format("{} of the electrodes lay outside the mesh and moved onto it: electrode {} the "
                               "farthest, by {:.3g} m.",
                               (moves.array() > 0).count(), farthest + 1, moves[farthest]));
    }
    return electrodes;
}

} // namespace lenz::ert
