#include "tracks.hpp"

#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace lenz::ert {
namespace {

/// From each node of the rim to a neighbour.
using Steps = std::map<int, int>;

/// With the body on the left, and on the right.
std::pair<Steps, Steps> rimSteps(const Mesh& mesh) {
    Steps forwards;
    Steps backwards;
    for (const Face& face : faces(mesh)) {
        if (face.second >= 0) continue;
        auto [from, to, none] = face.nodes;
        const Point along = mesh.nodes.col(to) - mesh.nodes.col(from);
        const Point inwards = cellCorners(mesh, face.first).rowwise().mean() - mesh.nodes.col(from);
        if (along[0] * inwards[1] < along[1] * inwards[0]) std::swap(from, to);
        forwards[from] = to;
        backwards[to] = from;
    }
    return {forwards, backwards};
}

/// Nodes along the rim, and how far each is from the first.
struct Walk {
    std::vector<int> nodes;
    std::vector<double> places{0};
};

template <class Stop> Walk walk(const Mesh& mesh, const Steps& steps, int first, Stop stopsAt) {
    Walk path{{first}};
    do {
        const int last = path.nodes.back();
        path.nodes.push_back(steps.at(last));
        path.places.push_back(path.places.back() + (mesh.nodes.col(path.nodes.back()) - mesh.nodes.col(last)).norm());
    } while (!stopsAt(path.nodes.back()) && path.nodes.size() <= steps.size());
    return path;
}

} // namespace

Track::Track(std::vector<int> nodes, std::vector<double> places, double width, std::pair<double, double> reach)
    : nodes_(std::move(nodes)), places_(std::move(places)), width_(width), reach_(std::move(reach)) {}

std::vector<Track::Sample> Track::samples() const {
    std::vector<Sample> all;
    for (std::size_t face = 0; face + 1 < nodes_.size(); ++face) {
        for (const double along : rule_.nodes) all.push_back({{nodes_[face], nodes_[face + 1]}, along});
    }
    return all;
}

Vector Track::basis(double along) const {
    return Vector::NullaryExpr(std::ssize(rule_.nodes), [&](Index i) { return cardinal(rule_.nodes, i, along); });
}

Track::Cover Track::cover(const Eigen::Vector2d& shifts) const {
    const Eigen::Vector2d edges(-shifts[0], width_ + shifts[1]);
    if (edges[0] <= reach_.first || edges[1] >= reach_.second)
        throw Infeasible("an electrode reaches the middle of a gap.");
    if (edges[0] >= edges[1]) throw Infeasible("an electrode has no width left.");
    const Index points = std::ssize(rule_.nodes);
    const Index count = points * (std::ssize(nodes_) - 1);
    Cover result{Vector::Zero(count), Eigen::MatrixX2d::Zero(count, 2)};
    for (Index face = 0; face + 1 < std::ssize(nodes_); ++face) {
        const double length = places_[face + 1] - places_[face];
        const Eigen::Array2d ends = (edges.array() - places_[face]) / length;
        const Eigen::Array2d covered = ends.max(0).min(1);
        const double part = covered[1] - covered[0];
        for (Index i = 0; i < points && part > 0; ++i) {
            result.weights.segment(face * points, points) +=
                length * part * rule_.weights[i] * basis(covered[0] + part * rule_.nodes[i]);
        }
        for (const int edge : {0, 1}) {
            if (places_[face] <= edges[edge] && edges[edge] < places_[face + 1])
                result.slopes.col(edge).segment(face * points, points) = basis(ends[edge]);
        }
    }
    return result;
}

std::vector<Track> tracksOf(const Mesh& mesh, const std::vector<IndexMatrix>& plates, const Options& movable) {
    if (!movable.boolean()) return {};
    if (mesh.dimension() != 2 || plates.empty()) throw movable.error("is for plates on a 2D body.");
    const std::pair<Steps, Steps> rim = rimSteps(mesh);
    const Steps& forwards = rim.first;
    const Steps& backwards = rim.second;
    std::set<int> covered;
    for (const IndexMatrix& plate : plates) covered.insert(plate.data(), plate.data() + plate.size());

    std::vector<Track> tracks;
    for (const IndexMatrix& plate : plates) {
        const std::set<int> own(plate.data(), plate.data() + plate.size());
        const auto isFirst = [&](int node) { return !backwards.contains(node) || !own.contains(backwards.at(node)); };
        const auto first = std::ranges::find_if(own, isFirst);
        if (std::ranges::count_if(own, isFirst) != 1 || !backwards.contains(*first))
            throw movable.error(
                fmt::format("needs each electrode to be one arc of the rim, and {} is not.", tracks.size() + 1));

        const auto isCovered = [&](int node) { return covered.contains(node); };
        const Walk across = walk(mesh, forwards, *first, [&](int node) { return !own.contains(forwards.at(node)); });
        const Walk before = walk(mesh, backwards, *first, isCovered);
        const Walk after = walk(mesh, forwards, across.nodes.back(), isCovered);
        const double width = across.places.back();
        Walk whole = across;
        for (std::size_t i = 1; before.places[i - 1] < before.places.back() / 2; ++i) {
            whole.nodes.insert(whole.nodes.begin(), before.nodes[i]);
            whole.places.insert(whole.places.begin(), -before.places[i]);
        }
        for (std::size_t i = 1; after.places[i - 1] < after.places.back() / 2; ++i) {
            whole.nodes.push_back(after.nodes[i]);
            whole.places.push_back(width + after.places[i]);
        }
        tracks.emplace_back(whole.nodes, whole.places, width,
                            std::pair(-before.places.back() / 2, width + after.places.back() / 2));
    }
    return tracks;
}

} // namespace lenz::ert
