#pragma once

#include <lenz/parameters.hpp>

#include <algorithm>
#include <array>

// The geometry and connectivity of a mesh's cells.

namespace lenz {

/// A few points of up to three coordinates, in columns, held without allocation.
using Corners = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, 3, 4>;
using Point = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, 3, 1>;

[[nodiscard]] Corners cellCorners(const Mesh& mesh, Index cell);

[[nodiscard]] inline bool hasSimplices(const Mesh& mesh) { return mesh.cells.rows() == mesh.dimension() + 1; }

/// The length, area or volume of a segment, triangle, rectangle or tetrahedron.
[[nodiscard]] double measure(const Corners& corners);

/// A tetrahedron's volume, negative if its corners are in left-handed order.
[[nodiscard]] double signedVolume(const Corners& corners);

/// The gradients of a triangle's or tetrahedron's barycentric coordinates, in columns.
[[nodiscard]] Corners barycentricGradients(const Corners& simplex);

/// The barycentric coordinates of a point, which may lie outside.
[[nodiscard]] Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, 4> barycentric(const Corners& simplex,
                                                                                       const Point& point);

/// How far along a segment its nearest point to another lies, from 0 to 1. Both vectors begin at the segment's start.
template <class Side, class Offset> [[nodiscard]] double alongSegment(const Side& side, const Offset& offset) {
    const double square = side.squaredNorm();
    return square > 0 ? std::clamp(side.dot(offset) / square, 0.0, 1.0) : 0;
}

/// An edge in 2D, a triangle in 3D.
struct Face {
    std::array<int, 3> nodes; ///< Ascending; the last is -1 in 2D.
    int first;                ///< The cells on its two sides. `second` is -1 on the boundary.
    int second;
};

/// All faces, in the order of their nodes.
[[nodiscard]] std::vector<Face> faces(const Mesh& mesh);
[[nodiscard]] Corners faceCorners(const Mesh& mesh, const Face& face);

/// A sample in each of `cells` or, if that is empty, in every cell.
[[nodiscard]] Field cellField(std::shared_ptr<const Mesh> mesh, std::vector<int> cells = {});

/// The side of a square or cube as large as the whole field; m.
[[nodiscard]] double extent(const Field& field);

/// Of a value for each sample, by their sizes.
[[nodiscard]] inline double mean(const Field& field, ConstVectorView values) {
    return field.weights.dot(values) / field.weights.sum();
}

/// Numbers the edges of a mesh of simplices.
class Edges {
public:
    explicit Edges(const Mesh& mesh);

    [[nodiscard]] int size() const { return static_cast<int>(ends_.size()); }
    [[nodiscard]] std::pair<int, int> ends(int edge) const { return ends_[edge]; }
    /// Throws InputError if the nodes share no edge, as on a boundary that is not made of the cells' faces.
    [[nodiscard]] int between(int a, int b) const;

    /// A simplex's corners, then the node count plus the edge's number for the corners (0,1), (0,2) ... (1,2) ...
    [[nodiscard]] IndexMatrix withMidpoints(const IndexMatrix& simplices) const;

private:
    int nodeCount_;
    std::vector<std::pair<int, int>> ends_;
};

/// A simplex, cut through the middle of its longest edge.
[[nodiscard]] std::pair<Corners, Corners> bisected(const Corners& simplex);

/// Halves every edge: each triangle becomes four, and each tetrahedron eight.
[[nodiscard]] Mesh refined(const Mesh& mesh);

} // namespace lenz
