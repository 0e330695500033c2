#include "body.hpp"

#include <lenz/sdk/survey.hpp>

#include <algorithm>
#include <numeric>

namespace lenz::ert {
namespace {

using Tetrahedron = std::array<int, 4>;

/// A mesh of tetrahedra whose edges can be halved one at a time. A cell keeps its number, and its other half gets a new
/// one.
class Bisector {
public:
    explicit Bisector(const Mesh& mesh) : parents(mesh.cellCount()), around_(mesh.nodeCount()) {
        std::iota(parents.begin(), parents.end(), 0);
        for (const auto& node : mesh.nodes.colwise()) nodes.emplace_back(node[0], node[1], node[2]);
        for (const auto& cell : mesh.cells.colwise()) add({cell[0], cell[1], cell[2], cell[3]});
    }

    const std::vector<int>& cellsAround(int node) const { return around_[node]; }

    /// Halves the longest edge at a node, until none is longer than `length`.
    void shortenEdges(int node, double length) {
        while (true) {
            int farthest = node;
            const auto distance = [&](int other) { return (nodes[other] - nodes[node]).norm(); };
            for (const int cell : around_[node]) {
                const int corner = std::ranges::max(cells[cell], {}, distance);
                if (distance(corner) > distance(farthest)) farthest = corner;
            }
            if (distance(farthest) <= length) return;
            halve(node, farthest);
        }
    }

    std::vector<Eigen::Vector3d> nodes;
    std::vector<Tetrahedron> cells;
    std::vector<int> parents; ///< Of each cell, in the first mesh.

private:
    void add(const Tetrahedron& cell) {
        for (const int node : cell) around_[node].push_back(static_cast<int>(cells.size()));
        cells.push_back(cell);
    }

    void halve(int near, int far) {
        const int middle = static_cast<int>(nodes.size());
        const Eigen::Vector3d position = (nodes[near] + nodes[far]) / 2;
        nodes.push_back(position);
        around_.emplace_back();
        for (const int cell : around_[near]) {
            if (std::ranges::count(cells[cell], far) == 0) continue;
            Tetrahedron other = cells[cell];
            std::ranges::replace(other, near, middle);
            std::ranges::replace(cells[cell], far, middle);
            std::erase(around_[far], cell);
            around_[middle].push_back(cell);
            parents.push_back(parents[cell]);
            add(other);
        }
    }

    std::vector<std::vector<int>> around_;
};

} // namespace

bool gradeTowards(Body& body, const Electrodes& electrodes) {
    constexpr double longest = 0.4; // Of an electrode's spacing.
    const Mesh& coarse = *body.mesh;
    if (coarse.dimension() != 3 || electrodes.sites.empty()) return false;
    std::vector<bool> atFarBoundary(coarse.cellCount());
    for (const Body::FarFace& face : body.far) atFarBoundary[face.cell] = true;
    const Vector spacing = spacings(electrodes.points);
    Bisector mesh(coarse);
    for (Index i = 0; const Site& site : electrodes.sites) {
        Index corner = 0;
        const bool onNode = site.barycentric.maxCoeff(&corner) > 0.99;
        const int node = coarse.cells(corner, site.cell);
        if (onNode &&
            std::ranges::none_of(mesh.cellsAround(node), [&](int cell) { return atFarBoundary[mesh.parents[cell]]; }))
            mesh.shortenEdges(node, longest * spacing[i]);
        ++i;
    }
    if (std::ssize(mesh.cells) == coarse.cellCount()) return false;

    Mesh fine{.nodes = Matrix::Map(mesh.nodes.front().data(), 3, std::ssize(mesh.nodes)),
              .cells = IndexMatrix::Map(mesh.cells.front().data(), 4, std::ssize(mesh.cells)),
              .regions = coarse.regions,
              .regionNames = coarse.regionNames};
    std::vector<std::size_t> groupOf(coarse.cellCount());
    for (std::size_t group = 0; group < body.groups.size(); ++group) {
        for (const int cell : body.groups[group].cells) groupOf[cell] = group;
    }
    for (auto cell = static_cast<int>(coarse.cellCount()); cell < fine.cellCount(); ++cell) {
        const int parent = mesh.parents[cell];
        fine.regions.push_back(coarse.regions[parent]);
        body.groups[groupOf[parent]].cells.push_back(cell);
        if (!body.tensors.empty()) body.tensors.push_back(body.tensors[parent]);
    }
    body.mesh = std::make_shared<const Mesh>(std::move(fine));
    return true;
}

} // namespace lenz::ert
