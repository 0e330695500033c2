#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/objects.hpp>
#include <lenz/sdk/outline.hpp>

#include <algorithm>
#include <optional>
#include <set>

namespace lenz {
namespace {

/// Where the edge from a node inside to one outside leaves the body; or a node inside, twice.
using OutlineVertex = std::pair<int, int>;
using OutlineSides = std::set<std::pair<OutlineVertex, OutlineVertex>>;

/// Adds the sides of a triangle's part in the body. Those that it shares with a neighbour's part cancel.
void addSides(OutlineSides& sides, const Eigen::Vector3i& corners, const Vector& levels) {
    std::vector<OutlineVertex> part;
    for (int i = 0; i < 3; ++i) {
        const int from = corners[i];
        const int to = corners[(i + 1) % 3];
        if (levels[from] < 0) part.emplace_back(from, from);
        if (levels[from] < 0 && levels[to] >= 0) part.emplace_back(from, to);
        if (levels[from] >= 0 && levels[to] < 0) part.emplace_back(to, from);
    }
    for (std::size_t i = 0; i < part.size(); ++i) {
        const OutlineVertex& next = part[(i + 1) % part.size()];
        if (sides.erase({next, part[i]}) == 0) sides.emplace(part[i], next);
    }
}

/// Of the body within some triangles: anticlockwise around it, and clockwise around its holes.
std::vector<Matrix> outlinesOf(const Simplices& simplices, const std::vector<int>& triangles, const Vector& levels) {
    OutlineSides sides;
    for (const int triangle : triangles) addSides(sides, simplices.corners.col(triangle), levels);
    std::vector<Matrix> outlines;
    while (!sides.empty()) {
        std::vector<double> coordinates;
        const OutlineVertex first = sides.begin()->first;
        OutlineVertex vertex = first;
        do {
            const auto [inside, outside] = vertex;
            const double along = inside == outside ? 0 : levels[inside] / (levels[inside] - levels[outside]);
            for (const Index axis : {0, 1})
                coordinates.push_back(std::lerp(simplices.nodes(axis, inside), simplices.nodes(axis, outside), along));
            vertex = sides.extract(sides.lower_bound({vertex, {}})).value().second;
        } while (vertex != first);
        outlines.emplace_back(Matrix::Map(coordinates.data(), 2, std::ssize(coordinates) / 2));
    }
    return outlines;
}

bool samplesAreCells(const Field& field) {
    for (Index i = 0; i < field.weights.size(); ++i) {
        if (std::abs(measure(cellCorners(*field.mesh, field.cells[i])) / field.weights[i] - 1) > 1e-9) return false;
    }
    return true;
}

} // namespace

std::vector<std::vector<int>> connectedParts(const std::vector<Field::Link>& links, const std::vector<Label>& labels) {
    DisjointSets samples(std::ssize(labels));
    for (const Field::Link& link : links) {
        if (labels[link.first] == labels[link.second]) samples.join(std::array{link.first, link.second});
    }
    std::vector<std::vector<int>> parts(labels.size());
    for (int sample = 0; sample < std::ssize(labels); ++sample) {
        if (labels[sample] != Label::Background) parts[samples.root(sample)].push_back(sample);
    }
    std::erase(parts, std::vector<int>());
    return parts;
}

std::vector<Object> objectsOf(const Field& field, const std::vector<Label>& labels, const Vector& values) {
    const std::optional<Simplices> simplices =
        field.points.rows() == 2 && samplesAreCells(field) ? std::optional<Simplices>(field) : std::nullopt;
    std::vector<Object> objects;
    for (const std::vector<int>& part : connectedParts(field.links, labels)) {
        Object& object = objects.emplace_back(Object{labels[part.front()], 0, field.weights(part).sum()});
        object.centre.setZero(field.points.rows());
        for (const int sample : part) {
            object.value += field.weights[sample] / object.size * values[sample];
            object.centre += field.weights[sample] / object.size * field.points.col(sample);
        }
        if (!simplices) continue;
        std::vector<int> triangles;
        for (int i = 0; i < simplices->count(); ++i) {
            if (std::ranges::binary_search(part, simplices->samples[i])) triangles.push_back(i);
        }
        object.outlines = outlinesOf(*simplices, triangles, -Vector::Ones(simplices->nodes.cols()));
    }
    return objects;
}

std::vector<std::vector<int>> regionsOf(const Simplices& simplices, const Vector& levels) {
    std::vector<Field::Link> edges;
    for (const auto& corners : simplices.corners.colwise()) {
        for (Index i = 0; i < corners.size(); ++i) {
            for (Index j = 0; j < i; ++j) edges.push_back({corners[i], corners[j], 0, 0});
        }
    }
    std::vector<Label> sides;
    sides.reserve(levels.size());
    for (const double level : levels) sides.push_back(level < 0 ? Label::Lower : Label::Higher);
    return connectedParts(edges, sides);
}

std::vector<Object> objectsOf(const Simplices& simplices, const Vector& levels, Label label, double value) {
    const Vector sizes = insideFractions(simplices, levels).cwiseProduct(simplices.sizes);
    std::vector<Object> objects;
    for (const std::vector<int>& region : regionsOf(simplices, levels)) {
        if (levels[region.front()] >= 0) continue;
        const auto belongs = [&](int node) { return std::ranges::binary_search(region, node); };
        std::vector<int> members;
        for (int i = 0; i < simplices.count(); ++i) {
            if (std::ranges::any_of(simplices.corners.col(i), belongs)) members.push_back(i);
        }
        Object& object = objects.emplace_back(Object{label, value, sizes(members).sum()});
        object.centre.setZero(simplices.nodes.rows());
        if (simplices.nodes.rows() == 2) {
            object.outlines = outlinesOf(simplices, members, levels);
            for (const Matrix& outline : object.outlines) {
                if (signedArea(outline) != 0) object.centre += signedArea(outline) / object.size * centroid(outline);
            }
        } else {
            for (const int i : members)
                object.centre += sizes[i] / object.size * simplices.cornersOf(i).rowwise().mean();
        }
    }
    return objects;
}

} // namespace lenz
