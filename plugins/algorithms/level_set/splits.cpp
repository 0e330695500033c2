#include "moves.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/objects.hpp>

#include <algorithm>

namespace lenz::level_set {
namespace {

/// The parts that are left of an object when it is worn down just so far that it falls apart; none if it does not.
std::vector<std::vector<int>> coresOf(const Domain& domain, const Region& object, Vector levels) {
    const double layer = domain.spacings(object.nodes).mean() / 4;
    const auto isOther = [&](const std::vector<int>& nodes) {
        return levels[nodes.front()] >= 0 || !std::ranges::binary_search(object.nodes, nodes.front());
    };
    // A neck is at most two thirds as thick as the object.
    for (auto layers = static_cast<int>(-levels(object.nodes).minCoeff() / 1.5 / layer); layers > 0; --layers) {
        for (const int node : object.nodes) levels[node] += layer;
        std::vector<std::vector<int>> cores = regionsOf(domain.simplices, levels);
        std::erase_if(cores, isOther);
        if (cores.size() > 1) return cores;
    }
    return {};
}

/// How far each of an object's nodes is from the place midway between its two largest cores.
std::optional<Vector> fromNeck(const Domain& domain, const Region& object, const Vector& levels) {
    std::vector<std::vector<int>> cores = coresOf(domain, object, levels);
    if (cores.empty()) return std::nullopt;
    std::ranges::sort(cores, std::greater(), std::ranges::size);
    const Matrix& nodes = domain.simplices.nodes;
    const auto distance = [&](int node, const std::vector<int>& core) {
        double least = std::numeric_limits<double>::infinity();
        for (const int member : core) least = std::min(least, (nodes.col(node) - nodes.col(member)).norm());
        return least;
    };
    Vector offsets(std::ssize(object.nodes));
    for (Index i = 0; i < offsets.size(); ++i)
        offsets[i] = (distance(object.nodes[i], cores[0]) - distance(object.nodes[i], cores[1])) / 2;
    return offsets;
}

/// How far each of an object's nodes is from its centre, along its longest axis, if it is long.
std::optional<Vector> fromMiddle(const Domain& domain, const Region& object) {
    constexpr double elongated = 1.3; // The ratio of the longest axis to the shortest.
    const Vector weights = domain.shares(object.nodes) / object.size;
    Matrix offsets = domain.simplices.nodes(Eigen::all, object.nodes);
    offsets.colwise() -= Vector(offsets * weights);
    const Eigensystem axes = symmetricEigensystem(Matrix(offsets * weights.asDiagonal()) * offsets.transpose());
    const Index longest = domain.dimension() - 1;
    const double spacing = weights.dot(domain.spacings(object.nodes));
    if (axes.values[longest] < std::max(elongated * elongated * axes.values[0], spacing * spacing)) return std::nullopt;
    return offsets.transpose() * axes.vectors.col(longest);
}

} // namespace

std::vector<Partition> splits(const Domain& domain, const Partition& partition) {
    constexpr double halfGap = 0.75; // In cells, so that no edge reaches across.
    std::vector<Partition> results;
    for (const Region& region : regionsIn(domain, partition)) {
        if (region.hole) continue;
        std::optional<Vector> offsets = fromNeck(domain, region, partition.phases[region.phase].levels);
        if (!offsets) offsets = fromMiddle(domain, region);
        if (!offsets) continue;
        Phase& phase = results.emplace_back(partition).phases[region.phase];
        for (Index i = 0; i < offsets->size(); ++i) {
            const int node = region.nodes[i];
            const double depth = halfGap * domain.spacings[node] - std::abs((*offsets)[i]);
            phase.levels[node] = std::max(phase.levels[node], depth);
            if (depth > domain.spacings[node] / 4) phase.held.push_back(node);
        }
    }
    return results;
}

} // namespace lenz::level_set
