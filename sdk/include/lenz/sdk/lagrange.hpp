#pragma once

#include <lenz/sdk/cells.hpp>

#include <optional>

namespace lenz {

/// A matrix of one finite element, held without allocation.
using ElementMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, 12, 12>;

/// Continuous piecewise polynomials φ of order 1 or 2 on triangles or tetrahedra. The degrees of freedom are the values
/// at the nodes and then, for order 2, at the midpoints of the edges. The mesh must outlive the space.
class LagrangeSpace {
public:
    /// Throws Unsupported if the cells are not simplices.
    LagrangeSpace(const Mesh& mesh, int order);

    [[nodiscard]] Index size() const;

    /// The degrees of freedom of each column of nodes: the mesh's cells, or the faces of a boundary.
    [[nodiscard]] IndexMatrix freedoms(const IndexMatrix& simplices) const;

    /// ∫ ∇φi · ∇φj over a cell.
    [[nodiscard]] ElementMatrix stiffness(const Corners& cell) const;

    /// ∫ ∇φi · T ∇φj over a cell. In 2D only the first two rows and columns of T count.
    [[nodiscard]] ElementMatrix stiffness(const Corners& cell, const Eigen::Matrix3d& tensor) const;

    /// A cell's φ at the point with these barycentric coordinates.
    [[nodiscard]] Vector values(const Vector& barycentric) const;

    /// ∫ φi φj over a cell or a face. A row's sum is ∫ φi.
    [[nodiscard]] ElementMatrix mass(const Corners& simplex) const;

private:
    const Mesh& mesh_;
    std::optional<Edges> edges_;
    ElementMatrix cellMass_; ///< Of a simplex of measure 1.
    ElementMatrix faceMass_;
    /// At each quadrature point, the derivatives of the φ by the barycentric coordinates, times the weight's root.
    std::vector<ElementMatrix> slopes_;
};

} // namespace lenz
