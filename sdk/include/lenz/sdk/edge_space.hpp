#pragma once

#include <lenz/sdk/nedelec.hpp>
#include <lenz/solver.hpp>

#include <cstdint>
#include <functional>

namespace lenz {

/// How a vector potential A is made unique. All leave out gradients where nothing conducts.
enum class Gauge : std::uint8_t {
    /// A vanishes on a spanning tree of all edges, and conductors have a nodal potential V: the A-V formulation.
    /// It stays well conditioned however weakly they conduct.
    TreeEverywhere,
    /// The tree spans only the insulators: the A formulation.
    TreeInInsulators,
    /// No tree. The system is singular, as iterative solvers prefer.
    None
};

/// Which of a space's freedoms are unknowns. Those with a curl come first.
struct Numbering {
    Eigen::VectorXi unknownOf; ///< For each freedom; -1 if it is held at zero.
    Index curlCount = 0;
    Index size = 0;

    [[nodiscard]] IndexMatrix unknownsOf(IndexMatrix freedoms) const {
        for (int& entry : freedoms.reshaped()) entry = unknownOf[entry];
        return freedoms;
    }
};

/// Edge elements on a mesh of tetrahedra, which must outlive the space. The freedoms are those of each kind of
/// function in turn, in the element's order. They span some gradients twice, until a `Numbering` chooses among them.
class EdgeSpace {
public:
    /// Gives a vector in each column: several fields at once. Safe to call concurrently.
    using VectorFields = std::function<Eigen::Matrix3Xd(const Eigen::Vector3d&)>;

    EdgeSpace(const Mesh& mesh, int order, int potentialOrder);

    [[nodiscard]] const NedelecElement& element() const { return element_; }
    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] const std::vector<Face>& meshFaces() const { return faces_; }

    /// In the order that the element needs.
    [[nodiscard]] Corners corners(Index cell) const { return mesh_.nodes(Eigen::all, cells_.col(cell)); }
    /// A column for each cell.
    [[nodiscard]] const IndexMatrix& freedoms() const { return freedoms_; }

    /// The unknowns of a field with no tangential part on the mesh's boundary, where no conductor may lie.
    [[nodiscard]] Numbering number(const std::vector<int>& conductingCells, Gauge gauge) const;

    /// Of the edges that are unknowns under `Gauge::None`.
    [[nodiscard]] EdgeStructure structure() const;

    /// The freedoms, on `cells` alone, of `count` fields up to a gradient: their curls have the right flux through each
    /// face and, at order 2, its first moments.
    [[nodiscard]] Matrix interpolate(const VectorFields& fields, Index count, const std::vector<int>& cells) const;

private:
    [[nodiscard]] std::array<int, 3> edgesOf(const Face& face) const;
    [[nodiscard]] std::vector<bool> boundaryEdges() const;

    const Mesh& mesh_;
    NedelecElement element_;
    Edges edges_;
    std::vector<Face> faces_;
    IndexMatrix cells_; ///< With ascending corners.
    IndexMatrix freedoms_;
    Index firstGradient_;
    Index size_;
};

} // namespace lenz
