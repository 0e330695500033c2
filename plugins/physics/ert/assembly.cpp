#include "assembly.hpp"

#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/lagrange.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

/// Current must be able to reach every cell from the earthed electrode, or the potential there is undefined.
bool isConnected(const Mesh& mesh, const std::vector<IndexMatrix>& electrodes) {
    DisjointSets pieces(mesh.nodeCount());
    for (const auto& cell : mesh.cells.colwise()) pieces.join(cell);
    for (const IndexMatrix& electrode : electrodes) pieces.join(electrode.reshaped());
    return pieces.count() == 1;
}

} // namespace

std::vector<IndexMatrix> findElectrodes(const Mesh& mesh, const Options& model) {
    const auto isElectrode = [](const auto& boundary) {
        const std::string& name = boundary.first;
        return name.starts_with("electrode") && name.size() > 9 &&
               name.find_first_not_of("0123456789", 9) == std::string::npos;
    };
    const auto count = std::max<std::ptrdiff_t>(2, std::ranges::count_if(mesh.boundaries, isElectrode));
    std::vector<IndexMatrix> electrodes;
    std::map<std::vector<int>, int> owners;
    for (int number = 1; number <= count; ++number) {
        const auto found = mesh.boundaries.find(fmt::format("electrode{}", number));
        if (found == mesh.boundaries.end()) {
            throw model.error(fmt::format("the mesh has no boundary \"electrode{}\". It needs at least two electrodes, "
                                          "numbered from 1 without gaps.",
                                          number));
        }
        for (const auto& face : found->second.colwise()) {
            std::vector<int> nodes(face.begin(), face.end());
            std::ranges::sort(nodes);
            const int owner = owners.emplace(nodes, number).first->second;
            if (owner != number)
                throw model.error(fmt::format("the mesh's electrodes {} and {} overlap.", owner, number));
        }
        electrodes.push_back(found->second);
    }
    if (!isConnected(mesh, electrodes)) throw model.error("the mesh falls into pieces that share no nodes.");
    return electrodes;
}

MatrixSum assembleSystem(const Mesh& mesh, const std::vector<IndexMatrix>& electrodes, int order, double depth) {
    const LagrangeSpace space(mesh, order);
    const Index count = std::ssize(electrodes);
    MatrixSum system(space.size() + count - 1);

    const IndexMatrix cellFreedoms = space.freedoms(mesh.cells);
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        const ElementMatrix stiffness = depth * space.stiffness(cellCorners(mesh, cell));
        system.add(cellFreedoms.col(cell), stiffness);
        system.endTerm();
    }
    for (Index electrode = 0; electrode < count; ++electrode) {
        const IndexMatrix& faces = electrodes[electrode];
        const IndexMatrix faceFreedoms = space.freedoms(faces);
        const Index size = faceFreedoms.rows();
        Eigen::VectorXi freedoms(size + 1);
        freedoms[size] = electrode + 1 < count ? static_cast<int>(space.size() + electrode) : -1;
        Matrix contact(size + 1, size + 1);
        for (Index face = 0; face < faces.cols(); ++face) {
            const ElementMatrix mass = depth * space.mass(mesh.nodes(Eigen::all, faces.col(face)));
            freedoms.head(size) = faceFreedoms.col(face);
            contact << mass, -mass.rowwise().sum(), -mass.colwise().sum(), mass.sum();
            system.add(freedoms, contact);
        }
        system.endTerm();
    }
    system.finish();
    return system;
}

} // namespace lenz::ert
