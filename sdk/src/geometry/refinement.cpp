#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

/// The children of each simplex, from its corners and midpoints. A tetrahedron's core is cut along its shortest
/// diagonal.
IndexMatrix split(const IndexMatrix& quadratic, const Matrix& nodes) {
    using Children = std::vector<std::vector<int>>;
    static const Children segments{{0, 2}, {2, 1}};
    static const Children triangles{{0, 3, 4}, {3, 1, 5}, {4, 5, 2}, {3, 5, 4}};
    static const auto tetrahedra = [] {
        // Each diagonal of the core, then the ring of midpoints around it.
        constexpr std::array<std::array<int, 6>, 3> cores{{{4, 9, 5, 6, 8, 7}, {5, 8, 4, 7, 9, 6}, {6, 7, 4, 5, 9, 8}}};
        std::array<Children, 3> ways;
        for (std::size_t way = 0; way < 3; ++way) {
            const auto& core = cores.at(way);
            ways.at(way) = {{0, 4, 5, 6}, {4, 1, 7, 8}, {5, 7, 2, 9}, {6, 8, 9, 3}};
            for (int i = 0; i < 4; ++i)
                ways.at(way).push_back({core[0], core[1], core.at(2 + i), core.at(2 + (i + 1) % 4)});
        }
        return ways;
    }();

    if (quadratic.rows() == 1) return quadratic;
    const Children* children = quadratic.rows() == 3   ? &segments
                               : quadratic.rows() == 6 ? &triangles
                                                       : tetrahedra.data();
    IndexMatrix result(std::ssize(children->front()), std::ssize(*children) * quadratic.cols());
    Index next = 0;
    for (const auto& parent : quadratic.colwise()) {
        if (quadratic.rows() == 10) {
            children = &*std::ranges::min_element(tetrahedra, {}, [&](const Children& way) {
                return (nodes.col(parent[way.back()[0]]) - nodes.col(parent[way.back()[1]])).norm();
            });
        }
        for (const std::vector<int>& child : *children) result.col(next++) = parent(child);
    }
    return result;
}

std::vector<int> inherited(const std::vector<int>& ofParents, Index children) {
    std::vector<int> result;
    for (const int value : ofParents) result.insert(result.end(), children, value);
    return result;
}

} // namespace

Edges::Edges(const Mesh& mesh) : nodeCount_(static_cast<int>(mesh.nodeCount())) {
    for (const auto& cell : mesh.cells.colwise()) {
        for (Index i = 0; i < cell.size(); ++i) {
            for (Index j = i + 1; j < cell.size(); ++j) ends_.emplace_back(std::minmax(cell[i], cell[j]));
        }
    }
    std::ranges::sort(ends_);
    ends_.erase(std::ranges::unique(ends_).begin(), ends_.end());
}

int Edges::between(int a, int b) const {
    const std::pair<int, int> key = std::minmax(a, b);
    const auto found = std::ranges::lower_bound(ends_, key);
    if (found == ends_.end() || *found != key) {
        throw InputError(
            fmt::format("a boundary of the mesh joins the nodes {} and {}, but no cell does.", a + 1, b + 1));
    }
    return static_cast<int>(found - ends_.begin());
}

IndexMatrix Edges::withMidpoints(const IndexMatrix& simplices) const {
    const Index corners = simplices.rows();
    IndexMatrix result(corners * (corners + 1) / 2, simplices.cols());
    result.topRows(corners) = simplices;
    for (Index s = 0; s < simplices.cols(); ++s) {
        Index next = corners;
        for (Index i = 0; i < corners; ++i) {
            for (Index j = i + 1; j < corners; ++j)
                result(next++, s) = nodeCount_ + between(simplices(i, s), simplices(j, s));
        }
    }
    return result;
}

std::pair<Corners, Corners> bisected(const Corners& simplex) {
    std::pair<Index, Index> longest{0, 1};
    const auto length = [&](std::pair<Index, Index> edge) {
        return (simplex.col(edge.first) - simplex.col(edge.second)).norm();
    };
    for (Index i = 0; i < simplex.cols(); ++i) {
        for (Index j = i + 1; j < simplex.cols(); ++j) {
            if (length({i, j}) > length(longest)) longest = {i, j};
        }
    }
    std::pair<Corners, Corners> result(simplex, simplex);
    result.first.col(longest.first) = result.second.col(longest.second) =
        (simplex.col(longest.first) + simplex.col(longest.second)) / 2;
    return result;
}

Mesh refined(const Mesh& mesh) {
    const Edges edges(mesh);
    Mesh fine{.nodes = mesh.nodes, .regionNames = mesh.regionNames};
    fine.nodes.conservativeResize(Eigen::NoChange, mesh.nodeCount() + edges.size());
    for (int edge = 0; edge < edges.size(); ++edge) {
        const auto [a, b] = edges.ends(edge);
        fine.nodes.col(mesh.nodeCount() + edge) = (mesh.nodes.col(a) + mesh.nodes.col(b)) / 2;
    }
    fine.cells = split(edges.withMidpoints(mesh.cells), fine.nodes);
    fine.regions = inherited(mesh.regions, fine.cellCount() / mesh.cellCount());
    fine.inclusions = inherited(mesh.inclusions, fine.cellCount() / mesh.cellCount());
    for (const auto& [name, boundary] : mesh.boundaries)
        fine.boundaries[name] = split(edges.withMidpoints(boundary), fine.nodes);
    return fine;
}

} // namespace lenz
