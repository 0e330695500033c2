#include "moves.hpp"

#include <lenz/sdk/outline.hpp>

namespace lenz::curves {
namespace {

/// Two vertices, and how they rank: the lower, the better.
struct Chord {
    Index from = 0;
    Index to = 0;
    double rank = std::numeric_limits<double>::infinity();
};

/// The chord across the inside that is shortest against the smaller of the parts that it cuts off.
Chord neckOf(const Loop& loop, Index fewest) {
    const double whole = signedArea(loop.vertices());
    Chord best;
    for (Index i = 0; i < loop.size(); ++i) {
        for (Index j = i + fewest; j < std::min(loop.size(), loop.size() + i - fewest); ++j) {
            const Spot across = loop.vertex(j) - loop.vertex(i);
            if (across.dot(loop.normal(i)) >= 0 || across.dot(loop.normal(j)) <= 0) continue;
            const double part = signedArea(loop.arc(i, j));
            const double smaller = std::min(part, whole - part);
            if (smaller > 0 && across.norm() / std::sqrt(smaller) < best.rank)
                best = {i, j, across.norm() / std::sqrt(smaller)};
        }
    }
    return best;
}

Chord shortestLink(const Loop& first, const Loop& second) {
    Chord best;
    for (Index i = 0; i < first.size(); ++i) {
        const Loop::Foot foot = second.nearest(first.vertex(i));
        if (foot.distance < best.rank) best = {i, foot.side + std::lround(foot.along), foot.distance};
    }
    return best;
}

/// The vertices that span about `length`, and at least one.
Index verticesIn(double length, double spacing) { return std::max(1L, std::lround(length / spacing)); }

} // namespace

std::vector<Curves> splits(const Curves& curves, double gap, double spacing) {
    constexpr double widest = 1.1; // A disc's diameter ranks 1.6, and the side of two squares 1.
    constexpr Index smallest = 4;  // The vertices that a part keeps.
    const Index trimmed = verticesIn(gap / 2, spacing);
    std::vector<Curves> proposals;
    for (std::size_t c = 0; c < curves.size(); ++c) {
        const Loop& loop = curves[c].loop;
        const Chord neck = neckOf(loop, smallest + 2 * trimmed);
        if (neck.rank > widest) continue;
        Curves& parts = proposals.emplace_back(curves);
        parts.push_back(curves[c]);
        parts[c].loop = Loop(loop.arc(neck.from + trimmed, neck.to - trimmed)).smoothed(spacing);
        parts.back().loop = Loop(loop.arc(neck.to + trimmed, neck.from - trimmed)).smoothed(spacing);
    }
    return proposals;
}

std::vector<Curves> mergers(const Curves& curves, double gap, double spacing) {
    std::vector<Curves> proposals;
    for (std::size_t a = 0; a < curves.size(); ++a) {
        for (std::size_t b = a + 1; b < curves.size(); ++b) {
            const Chord link = shortestLink(curves[a].loop, curves[b].loop);
            if (curves[a].label != curves[b].label || link.rank > 2 * std::max(gap, spacing)) continue;
            constexpr Index opening = 2;
            const Matrix first = curves[a].loop.arc(link.from + opening, link.from - opening);
            const Matrix second = curves[b].loop.arc(link.to + opening, link.to - opening);
            Matrix joined(2, first.cols() + second.cols());
            joined << first, second;
            Curves& rest = proposals.emplace_back(curves);
            rest[a] = {Loop(joined).smoothed(spacing), curves[a].label, (curves[a].contrast + curves[b].contrast) / 2};
            rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(b));
        }
    }
    return proposals;
}

} // namespace lenz::curves
