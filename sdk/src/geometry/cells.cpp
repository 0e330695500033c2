#include <lenz/sdk/cells.hpp>

#include <lenz/sdk/parallel.hpp>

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

/// Each face of each cell, with that cell alone.
std::vector<Face> halfFaces(const Mesh& mesh) {
    const Index corners = mesh.cells.rows();
    std::vector<Face> halves;
    halves.reserve(mesh.cells.size());
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        for (Index first = 0; first < corners; ++first) {
            const auto node = [&](Index i) {
                return mesh.cells(first + i - (first + i < corners ? 0 : corners), cell);
            };
            const int low = std::min(node(0), node(1));
            const int high = std::max(node(0), node(1));
            halves.push_back({{low, high, -1}, cell, -1});
            if (mesh.dimension() == 3)
                halves.back().nodes = {std::min(low, node(2)), std::clamp(node(2), low, high), std::max(high, node(2))};
        }
    }
    return halves;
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

Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, 4> barycentric(const Corners& simplex, const Point& point) {
    const Point offset = point - simplex.col(0);
    return Eigen::Vector4d::UnitX().head(simplex.cols()) +
           barycentricGradients(simplex).transpose().lazyProduct(offset);
}

/// Sorted by their nodes: first into a bucket for each lowest node, then within the buckets.
std::vector<Face> faces(const Mesh& mesh) {
    const std::vector<Face> unsorted = halfFaces(mesh);
    std::vector<std::size_t> ends(mesh.nodeCount());
    for (const Face& half : unsorted) ++ends[half.nodes[0]];
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
    std::vector<Face> halves(unsorted.size());
    for (const Face& half : unsorted) halves[ends[half.nodes[0]]++] = half;
#pragma omp parallel for schedule(dynamic, 1024) if (mesh.nodeCount() > 4096)
    for (Index node = 0; node < mesh.nodeCount(); ++node) {
        std::ranges::sort(halves.data() + (node > 0 ? ends[node - 1] : 0), halves.data() + ends[node], {},
                          [](const Face& half) { return std::tuple(half.nodes[1], half.nodes[2], half.first); });
    }
    std::size_t count = 0;
    for (const Face& half : halves) {
        if (count > 0 && halves[count - 1].nodes == half.nodes) {
            halves[count - 1].second = half.first;
        } else {
            halves[count++] = half;
        }
    }
    halves.resize(count);
    return halves;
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
    for (int i = 0; i < std::ssize(cells); ++i) sampleOf[cells[i]] = i;
    parallelRuns(std::ssize(cells), 2048, [&](Index first, Index count) {
        for (Index i = first; i < first + count; ++i) {
            const Corners corners = cellCorners(*mesh, cells[i]);
            field.points.col(i) = corners.rowwise().mean();
            field.weights[i] = measure(corners);
        }
    });
    std::vector<Face> inner = faces(*mesh);
    std::erase_if(inner, [&](const Face& face) {
        return face.second < 0 || sampleOf[face.first] < 0 || sampleOf[face.second] < 0;
    });
    field.links.resize(inner.size());
    parallelRuns(std::ssize(inner), 2048, [&](Index first, Index count) {
        for (Index i = first; i < first + count; ++i) {
            const Corners corners = faceCorners(*mesh, inner[i]);
            const int a = sampleOf[inner[i].first];
            const int b = sampleOf[inner[i].second];
            field.links[i] = {a, b, measure(corners),
                              distanceToPlane(corners, field.points.col(a)) +
                                  distanceToPlane(corners, field.points.col(b))};
        }
    });
    field.mesh = std::move(mesh);
    field.cells = std::move(cells);
    return field;
}

double extent(const Field& field) {
    return std::pow(field.weights.sum(), 1 / static_cast<double>(field.points.rows()));
}

} // namespace lenz
