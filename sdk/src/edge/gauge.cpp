#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/edge_space.hpp>

namespace lenz {
namespace {

/// The edges that join what `joined` still has apart. They are sought breadth first, since short branches keep the
/// system well conditioned.
std::vector<int> spanningTree(const Edges& edges, Index nodeCount, DisjointSets joined) {
    std::vector<std::vector<int>> edgesAt(nodeCount);
    for (int edge = 0; edge < edges.size(); ++edge) {
        edgesAt[edges.ends(edge).first].push_back(edge);
        edgesAt[edges.ends(edge).second].push_back(edge);
    }
    std::vector<int> tree;
    std::vector<int> queue;
    std::vector<bool> queued(nodeCount);
    const auto reach = [&](int node) {
        if (!queued[node]) queue.push_back(node);
        queued[node] = true;
    };
    std::size_t next = 0;
    for (int root = 0; root < nodeCount; ++root) {
        for (reach(root); next < queue.size(); ++next) {
            for (const int edge : edgesAt[queue[next]]) {
                const auto [from, to] = edges.ends(edge);
                reach(from);
                reach(to);
                if (joined.root(from) == joined.root(to)) continue;
                joined.join(std::array{from, to});
                tree.push_back(edge);
            }
        }
    }
    return tree;
}

} // namespace

std::vector<bool> EdgeSpace::boundaryEdges() const {
    std::vector<bool> onBoundary(edges_.size());
    for (const Face& face : faces_) {
        if (face.second >= 0) continue;
        for (const int edge : edgesOf(face)) onBoundary[edge] = true;
    }
    return onBoundary;
}

Numbering EdgeSpace::number(const std::vector<int>& conductingCells, Gauge gauge) const {
    std::vector<bool> free = boundaryEdges();
    free.flip();
    free.resize(size_, false);
    for (Index freedom = edges_.size(); freedom < firstGradient_; ++freedom)
        free[freedom] = faces_[(freedom - edges_.size()) / 2].second >= 0;

    // A gradient is no field if its potential is constant on each part of the boundary and, unless there is a nodal
    // potential to make up for it, on each conductor.
    DisjointSets constant(mesh_.nodeCount());
    for (const Face& face : faces_) {
        if (face.second < 0) constant.join(face.nodes);
    }
    DisjointSets conductors(mesh_.nodeCount());
    const Index firstNodal = element_.curlCount();
    for (const int cell : conductingCells) {
        (gauge == Gauge::TreeEverywhere ? conductors : constant).join(cells_.col(cell));
        for (Index row = firstNodal; row < element_.size(); ++row) free[freedoms_(row, cell)] = true;
    }
    // One node of each conductor is earthed. Without a nodal potential, every node is its own root.
    for (int node = 0; node < mesh_.nodeCount(); ++node) {
        if (conductors.root(node) == node) free[firstGradient_ + node] = false;
    }
    if (gauge != Gauge::None) {
        for (const int edge : spanningTree(edges_, mesh_.nodeCount(), constant)) free[edge] = false;
    }

    Numbering numbering{.unknownOf = Eigen::VectorXi::Constant(size_, -1)};
    for (Index freedom = 0; freedom < size_; ++freedom) {
        if (free[freedom]) numbering.unknownOf[freedom] = static_cast<int>(numbering.size++);
        if (freedom < firstGradient_) numbering.curlCount = numbering.size;
    }
    return numbering;
}

EdgeStructure EdgeSpace::structure() const {
    const std::vector<bool> onBoundary = boundaryEdges();
    Entries entries;
    Index row = 0;
    for (int edge = 0; edge < edges_.size(); ++edge) {
        if (onBoundary[edge]) continue;
        entries.emplace_back(row, edges_.ends(edge).first, -1);
        entries.emplace_back(row++, edges_.ends(edge).second, 1);
    }
    return {sparseMatrix(row, mesh_.nodeCount(), entries), mesh_.nodes};
}

} // namespace lenz
