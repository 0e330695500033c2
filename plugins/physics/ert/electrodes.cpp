#include "electrodes.hpp"

#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/mesh_names.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

void checkOverlaps(const std::vector<IndexMatrix>& boundaries, const Options& model) {
    std::map<std::vector<int>, int> owners;
    for (int number = 1; number <= std::ssize(boundaries); ++number) {
        for (const auto& face : boundaries[number - 1].colwise()) {
            std::vector<int> nodes(face.begin(), face.end());
            std::ranges::sort(nodes);
            const int owner = owners.emplace(nodes, number).first->second;
            if (owner != number)
                throw model.error(fmt::format("the mesh's electrodes {} and {} overlap.", owner, number));
        }
    }
}

Electrodes meshedElectrodes(const Mesh& mesh, std::vector<IndexMatrix> boundaries, const Options& model) {
    checkOverlaps(boundaries, model);
    if (std::ranges::all_of(boundaries, [](const IndexMatrix& faces) { return faces.rows() > 1; }))
        return {.plates = std::move(boundaries)};
    Matrix points(mesh.dimension(), std::ssize(boundaries));
    for (Index i = 0; i < points.cols(); ++i) {
        if (boundaries[i].size() > 1) {
            throw model.error(fmt::format(
                "the mesh has point electrodes, so each must be one point, and electrode {} is more.", i + 1));
        }
        points.col(i) = mesh.nodes.col(boundaries[i](0));
    }
    return placeElectrodes(mesh, points, model);
}

Matrix inDimensionOf(const Mesh& mesh, const Matrix& positions, const Options& model) {
    if (mesh.dimension() == 3) return inSpace(positions);
    if (const std::optional<Matrix> section = inSection(positions)) return *section;
    if (positions.row(2).minCoeff() == positions.row(2).maxCoeff()) return positions.topRows(2);
    throw model.error("the mesh is 2D, but the electrodes lie neither in a vertical plane nor in a horizontal one.");
}

/// Current must be able to reach every cell from the earthed electrode, or the potential there is undefined.
bool isConnected(const Mesh& mesh, const std::vector<IndexMatrix>& plates) {
    DisjointSets pieces(mesh.nodeCount());
    for (const auto& cell : mesh.cells.colwise()) pieces.join(cell);
    for (const IndexMatrix& plate : plates) pieces.join(plate.reshaped());
    return pieces.count() == 1;
}

} // namespace

Electrodes findElectrodes(const Mesh& mesh, const Matrix& positions, const Options& model) {
    std::vector<IndexMatrix> boundaries = numberedBoundaries(mesh, "electrode", model);
    const bool meshed = !boundaries.empty();
    if (!meshed && positions.size() == 0) {
        throw model.error("the mesh has no boundary \"electrode1\". It needs two or more, unless the electrodes' "
                          "positions are given.");
    }
    if (meshed && model["electrodes"].given()) throw model["electrodes"].error("the mesh has electrodes of its own.");
    Electrodes electrodes = meshed ? meshedElectrodes(mesh, std::move(boundaries), model)
                                   : placeElectrodes(mesh, inDimensionOf(mesh, positions, model), model);
    if (!isConnected(mesh, electrodes.plates)) throw model.error("the mesh falls into pieces that share no nodes.");
    return electrodes;
}

} // namespace lenz::ert
