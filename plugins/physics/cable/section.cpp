#include "section.hpp"

#include <lenz/sdk/disjoint_sets.hpp>

namespace lenz::cable {
namespace {

/// The edges that have a cell on one side only, in columns.
IndexMatrix surfaceOf(const Mesh& mesh) {
    if (mesh.dimension() != 2) throw Unsupported("it needs a 2D mesh of the cable's cross-section.");
    const std::vector<Face> all = faces(mesh);
    std::vector<int> nodes;
    DisjointSets pieces(mesh.nodeCount());
    for (const Face& face : all) {
        pieces.join(std::array{face.nodes[0], face.nodes[1]});
        if (face.second < 0) nodes.insert(nodes.end(), {face.nodes[0], face.nodes[1]});
    }
    // Euler: nodes − edges + cells = pieces − holes.
    if (mesh.nodeCount() - std::ssize(all) + mesh.cellCount() < pieces.count()) {
        throw Unsupported("the mesh has a hole. Mesh it too, as a region of air: the field in it is unknown.");
    }
    return IndexMatrix::Map(nodes.data(), 2, std::ssize(nodes) / 2);
}

} // namespace

Section::Section(std::shared_ptr<const Mesh> triangles, int order, const std::vector<bool>& conducts)
    : mesh(std::move(triangles)), space(*mesh, order), unknowns(space.freedoms(mesh->cells)) {
    DisjointSets tied(space.size());
    for (int cell = 0; cell < mesh->cellCount(); ++cell) {
        if (!conducts[cell]) tied.join(unknowns.col(cell));
    }
    std::map<int, std::size_t> cavityAt;
    for (int cell = 0; cell < mesh->cellCount(); ++cell) {
        if (conducts[cell]) {
            metal.push_back(cell);
            continue;
        }
        const auto [cavity, isNew] = cavityAt.emplace(tied.root(unknowns(0, cell)), cavities.size());
        if (isNew) cavities.emplace_back();
        cavities[cavity->second].push_back(cell);
    }

    constexpr int unnumbered = -2;
    std::vector<int> numbers(space.size(), unnumbered);
    const IndexMatrix surface = space.freedoms(surfaceOf(*mesh));
    for (const int freedom : surface.reshaped()) numbers[tied.root(freedom)] = -1;
    for (int& freedom : unknowns.reshaped()) {
        int& number = numbers[tied.root(freedom)];
        if (number == unnumbered) number = unknownCount++;
        freedom = number;
    }
}

} // namespace lenz::cable
