#include "ledger.hpp"

#include "../runner/checked.hpp"

#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace conformance {
namespace {

template <class Values> bool sameEntries(const Values& a, const Values& b) {
    if (a.rows() != b.rows() || a.cols() != b.cols()) return false;
    return (a.array() == b.array() || (a.array().isNaN() && b.array().isNaN())).all();
}

bool sameCells(const Mesh& a, const Mesh& b) { return sameEntries(a.nodes, b.nodes) && sameEntries(a.cells, b.cells); }

Finding cellsAreSound(const Mesh& mesh) {
    std::vector<int> uses(mesh.nodeCount());
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        if (!(measure(cellCorners(mesh, cell)) > 0)) return {false, fmt::format("cell {} is flat", cell)};
        for (const int node : mesh.cells.col(cell)) ++uses[node];
    }
    if (const auto loose = std::ranges::find(uses, 0); loose != uses.end())
        return {false, fmt::format("node {} belongs to no cell", loose - uses.begin())};
    return {true, fmt::format("{} cells on {} nodes", mesh.cellCount(), mesh.nodeCount())};
}

Finding boundariesAreFaces(const Mesh& mesh) {
    const std::vector<Face> all = faces(mesh);
    for (const auto& [name, boundary] : mesh.boundaries) {
        if (boundary.rows() == 1) continue; // A set of points.
        if (boundary.rows() != mesh.dimension())
            return {false, fmt::format("the faces of \"{}\" have {} nodes", name, boundary.rows())};
        for (Index j = 0; j < boundary.cols(); ++j) {
            std::array<int, 3> nodes{-1, -1, -1};
            std::partial_sort_copy(boundary.col(j).begin(), boundary.col(j).end(), nodes.begin(), nodes.end());
            if (!std::ranges::binary_search(all, nodes, {}, &Face::nodes))
                return {false, fmt::format("face {} of \"{}\" is no face of a cell", j, name)};
        }
    }
    return {true, fmt::format("{}, made of the cells' faces or nodes", mesh.boundaries.size())};
}

} // namespace
} // namespace conformance

Checks verifyMesh(const MeshSource& source, const MeshSource& forSimulation, const MeshRequest& request) {
    using namespace conformance;
    Checks checks;
    Ledger ledger(checks, Guard(source).name());
    Mesh mesh;
    if (!ledger.check("cells", [&] { return cellsAreSound(mesh = checked::mesh(source, request)); })) return checks;
    ledger.check("boundaries", [&] { return boundariesAreFaces(mesh); });
    ledger.check("repeatability", [&] {
        const bool same = sameCells(mesh, checked::mesh(source, request));
        return Finding{same, same ? "identical" : "a second mesh differs"};
    });
    ledger.check("mesh for simulation", [&] {
        const Mesh other = checked::mesh(forSimulation, request);
        if (sameCells(mesh, other)) return Finding{false, "it is the inversion's own, which flatters every method"};
        return cellsAreSound(other);
    });
    return checks;
}

Checks verifyReader(const Reader& reader, const std::filesystem::path& file) {
    using namespace conformance;
    Checks checks;
    Ledger ledger(checks, Guard(reader).name());
    ledger.check("recognition", [&] { return Finding{reader.recognizes(file), file.filename().string()}; });
    Dataset data;
    const bool reads = ledger.check("dataset", [&] {
        data = readDataset(reader, file);
        if (data.source.empty()) return Finding{false, "it has no source, so messages cannot name the file"};
        return Finding{true, fmt::format("{} rows by {} frames", data.values.rows(), data.values.cols())};
    });
    if (!reads) return checks;
    ledger.check("repeatability", [&] {
        const Dataset again = readDataset(reader, file);
        const bool same = sameEntries(data.channels.labels, again.channels.labels) &&
                          sameEntries(data.values, again.values) && sameEntries(data.errors, again.errors);
        return Finding{same, same ? "identical" : "a second reading differs"};
    });
    return checks;
}

} // namespace lenz
