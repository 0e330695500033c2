#include <lenz/sdk/cells.hpp>

#include <Eigen/Geometry>

#include <algorithm>
#include <numeric>

namespace lenz {
namespace {

/// The vector from the first corner to another, in three dimensions.
Eigen::Vector3d side(const Corners& corners, Index to) {
    Eigen::Vector3d vector = Eigen::Vector3d::Zero();
    for (Index i = 0; i < corners.rows(); ++i) vector[i] = corners(i, to) - corners(i, 0);
    return vector;
}

double distanceToPlane(const Corners& face, const Point& point) {
    const Eigen::Vector3d other = face.cols() == 3 ? side(face, 2) : Eigen::Vector3d::UnitZ();
    const Eigen::Vector3d normal = side(face, 1).cross(other).normalized();
    double distance = 0;
    for (Index i = 0; i < point.size(); ++i) distance += normal[i] * (point[i] - face(i, 0));
    return std::abs(distance);
}

} // namespace

Corners cellCorners(const Mesh& mesh, Index cell) { return mesh.nodes(Eigen::all, mesh.cells.col(cell)); }

double measure(const Corners& corners) {
    if (corners.cols() == 2) return side(corners, 1).norm();
    const Eigen::Vector3d normal = side(corners, 1).cross(side(corners, 2));
    if (corners.cols() == 3) return normal.norm() / 2;
    return corners.rows() == 2 ? normal.norm() : std::abs(normal.dot(side(corners, 3))) / 6;
}

double signedVolume(const Corners& corners) {
    return side(corners, 1).cross(side(corners, 2)).dot(side(corners, 3)) / 6;
}

Corners barycentricGradients(const Corners& simplex) {
    const Index dimension = simplex.rows();
    Eigen::Matrix3d sides = Eigen::Matrix3d::Identity();
    for (Index j = 0; j < dimension; ++j) sides.col(j) = side(simplex, j + 1);
    const Eigen::Matrix3d inverse = sides.inverse();
    Corners gradients = Corners::Zero(dimension, dimension + 1);
    for (Index i = 0; i < dimension; ++i) {
        for (Index j = 0; j < dimension; ++j) {
            gradients(i, j + 1) = inverse(j, i);
            gradients(i, 0) -= inverse(j, i);
        }
    }
    return gradients;
}

std::vector<Face> faces(const Mesh& mesh) {
    const Index corners = mesh.cells.rows();
    std::vector<Face> halves;
    halves.reserve(mesh.cells.size());
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        for (Index first = 0; first < corners; ++first) {
            Face face{{-1, -1, -1}, cell, -1};
            for (int i = 0; i < mesh.dimension(); ++i) face.nodes.at(i) = mesh.cells((first + i) % corners, cell);
            std::ranges::sort(face.nodes, {}, [](int node) { return static_cast<unsigned>(node); });
            halves.push_back(face);
        }
    }
    std::ranges::stable_sort(halves, {}, &Face::nodes);
    std::vector<Face> whole;
    for (const Face& half : halves) {
        if (!whole.empty() && whole.back().nodes == half.nodes) {
            whole.back().second = half.first;
        } else {
            whole.push_back(half);
        }
    }
    return whole;
}

Corners faceCorners(const Mesh& mesh, const Face& face) {
    return mesh.nodes(Eigen::all, Eigen::Map<const Eigen::VectorXi>(face.nodes.data(), mesh.dimension()));
}

Field cellField(std::shared_ptr<const Mesh> mesh, std::vector<int> cells) {
    if (cells.empty()) {
        cells.resize(mesh->cellCount());
        std::iota(cells.begin(), cells.end(), 0);
    }
    Field field{.points = Matrix(mesh->dimension(), std::ssize(cells)), .weights = Vector(std::ssize(cells))};
    std::vector<int> sampleOf(mesh->cellCount(), -1);
    for (int i = 0; i < std::ssize(cells); ++i) {
        const Corners corners = cellCorners(*mesh, cells[i]);
        field.points.col(i) = corners.rowwise().mean();
        field.weights[i] = measure(corners);
        sampleOf[cells[i]] = i;
    }
    for (const Face& face : faces(*mesh)) {
        if (face.second < 0 || sampleOf[face.first] < 0 || sampleOf[face.second] < 0) continue;
        const Corners corners = faceCorners(*mesh, face);
        const int a = sampleOf[face.first];
        const int b = sampleOf[face.second];
        field.links.push_back(
            {a, b, measure(corners),
             distanceToPlane(corners, field.points.col(a)) + distanceToPlane(corners, field.points.col(b))});
    }
    field.mesh = std::move(mesh);
    field.cells = std::move(cells);
    return field;
}

double extent(const Field& field) {
    return std::pow(field.weights.sum(), 1 / static_cast<double>(field.points.rows()));
}

} // namespace lenz
