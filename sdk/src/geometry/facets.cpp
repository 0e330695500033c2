#include <lenz/sdk/shape.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// Undoes the moves of the corners of any cell that they would flatten.
void moveSafely(Mesh& mesh, const Matrix& moves) {
    const Matrix before = mesh.nodes;
    mesh.nodes += moves;
    for (bool undone = true; undone;) {
        undone = false;
        for (const auto& cell : mesh.cells.colwise()) {
            if (signedVolume(mesh.nodes(Eigen::all, cell)) / signedVolume(before(Eigen::all, cell)) > 0.3) continue;
            for (const int node : cell) mesh.nodes.col(node) = before.col(node);
            undone = true;
        }
    }
}

} // namespace

void keepVolume(Mesh& mesh, const Shape& shape, const std::vector<int>& labels) {
    const auto* ball = std::get_if<Ball>(&shape);
    const auto* cylinder = std::get_if<Cylinder>(&shape);
    if (ball == nullptr && cylinder == nullptr) return;
    const double radius = ball != nullptr ? ball->radius : cylinder->radius;
    Matrix radial = mesh.nodes.colwise() - Vector(ball != nullptr ? ball->center : cylinder->center);
    if (cylinder != nullptr) radial.row(2).setZero();
    const auto onSurface = [&](int node) {
        constexpr double tolerance = 1e-6;
        return std::abs(radial.col(node).norm() - radius) < tolerance * radius &&
               signedDistance(shape, mesh.nodes.col(node)) < tolerance * radius;
    };

    // The gap under a face is quadratic, so that its mean is the mean at the middles of the edges.
    Vector gaps = Vector::Zero(mesh.nodeCount());
    Vector areas = Vector::Zero(mesh.nodeCount());
    for (const Face& face : faces(mesh)) {
        if (face.second >= 0 && labels[face.first] == labels[face.second]) continue;
        if (!std::ranges::all_of(face.nodes, onSurface)) continue;
        const Corners corners = faceCorners(mesh, face);
        const bool onCap = cylinder != nullptr && corners.row(2).maxCoeff() - corners.row(2).minCoeff() < 1e-6 * radius;
        if (onCap) continue;
        double gap = radius;
        for (int i = 0; i < 3; ++i)
            gap -= (radial.col(face.nodes.at(i)) + radial.col(face.nodes.at((i + 1) % 3))).norm() / 6;
        for (const int node : face.nodes) {
            gaps[node] += measure(corners) * gap;
            areas[node] += measure(corners);
        }
    }
    for (Index node = 0; node < mesh.nodeCount(); ++node)
        radial.col(node) *= areas[node] > 0 ? gaps[node] / areas[node] / radius : 0;
    moveSafely(mesh, radial);
}

} // namespace lenz
