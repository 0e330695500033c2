#pragma once

#include <lenz/algebra.hpp>
#include <lenz/options.hpp>

#include <map>

namespace lenz {

/// Straight-sided cells of one shape: triangles, rectangles (corners anticlockwise) or tetrahedra.
struct Mesh {
    Matrix nodes;             ///< One column of coordinates for each node, m.
    IndexMatrix cells;        ///< One column of nodes for each cell.
    std::vector<int> regions; ///< For each cell, an index into `regionNames`.
    std::vector<std::string> regionNames;
    std::map<std::string, IndexMatrix> boundaries; ///< Named sets of faces, one column of nodes for each face.
    /// For each cell, the inclusion that it lies in, or -1. Empty unless the mesh follows the inclusions' outlines.
    std::vector<int> inclusions;

    [[nodiscard]] int dimension() const { return static_cast<int>(nodes.rows()); }
    [[nodiscard]] Index nodeCount() const { return nodes.cols(); }
    [[nodiscard]] Index cellCount() const { return cells.cols(); }
};

/// What a model needs from a mesh.
struct MeshRequest {
    /// The thinnest layer, at the surfaces, over which the field decays; m.
    double skinDepth = std::numeric_limits<double>::infinity();
    /// Where the sensors are, in columns: point electrodes, or points along the coils' windings; m.
    Matrix sensors;
    /// The regions that hold nothing for the field to act on, and so need few cells.
    std::vector<std::string> emptyRegions;
};

struct MeshContext {
    /// The mesh is for simulating data, and so must differ from the one made for inverting them.
    bool simulation = false;
    /// The `inclusions` of the truth, whose outlines the mesh follows if it can.
    Options inclusions;
};

/// Makes or reads a mesh.
class MeshSource {
public:
    static constexpr std::string_view kind = "mesh";
    using Context = MeshContext;

    virtual ~MeshSource() = default;

    [[nodiscard]] virtual Mesh mesh(const MeshRequest& request) const = 0;
};

} // namespace lenz
