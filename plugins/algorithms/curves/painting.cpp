#include "painting.hpp"

#include <lenz/sdk/phases.hpp>

#include <algorithm>

namespace lenz::curves {
namespace {

/// A sample's derivatives by unknowns. One may be listed several times.
using Slopes = std::vector<std::pair<Index, double>>;

/// The part of a sample that `loop` covers. Appends the derivative by the offsets, which move the loop along the
/// normals of `base`, and whose unknowns begin at `first`.
double coverage(const Canvas& canvas, Index sample, const Loop& loop, const Loop& base, Index first, Slopes& slopes) {
    const double blur = canvas.spacing() / 2;
    const double reach = blur + canvas.probeReach();
    if (!loop.mayReach(canvas.point(sample), reach)) return 0;
    if (const double distance = loop.nearest(canvas.point(sample)).distance; std::abs(distance) > reach)
        return distance < 0 ? 1 : 0;

    const auto probes = canvas.probes(sample);
    const auto count = static_cast<double>(probes.cols());
    double fraction = 0;
    for (const auto& probe : probes.colwise()) {
        const Loop::Foot foot = loop.nearest(probe);
        const double depth = std::clamp(-foot.distance / blur, -1.0, 1.0);
        fraction += 2 + depth * (3 - depth * depth);
        const double slope = 0.75 * (1 - depth * depth) / blur / count;
        if (slope == 0) continue;
        for (const auto& [vertex, share] :
             {std::pair(foot.side, 1 - foot.along), {loop.wrap(foot.side + 1), foot.along}})
            slopes.emplace_back(first + vertex, slope * share * base.normal(vertex).dot(foot.outwards));
    }
    return fraction / 4 / count;
}

} // namespace

Curves changed(const Curves& curves, ConstVectorView unknowns) {
    Curves result;
    Index first = 0;
    for (const Curve& curve : curves) {
        const Index count = curve.loop.size();
        result.push_back({curve.loop.moved(unknowns.segment(first, count)), curve.label, unknowns[first + count]});
        first += unknownCount(curve);
    }
    return result;
}

Block Painting::unknowns() const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Index count = 0;
    for (const Curve& curve : curves_) count += unknownCount(curve);
    Block block{.start = Vector::Zero(count),
                .lower = Vector::Constant(count, -infinity),
                .upper = Vector::Constant(count, infinity)};
    Index last = -1;
    for (const Curve& curve : curves_) {
        last += unknownCount(curve);
        block.start[last] = curve.contrast;
        block.lower[last] = canvas_.phase(curve.label).lowest;
        block.upper[last] = canvas_.phase(curve.label).highest;
    }
    return block;
}

SparseMatrix Painting::derivative(ConstVectorView unknowns) const {
    Entries slopes;
    const Vector image = paint(unknowns, &slopes);
    return sparseMatrix(image.size(), unknowns.size(), slopes);
}

/// Each curve is painted over those before it.
Vector Painting::paint(ConstVectorView unknowns, Entries* slopes) const {
    const Curves now = changed(curves_, unknowns);
    Vector image = canvas_.image().start;
    Slopes own;
    for (Index sample = 0; sample < image.size(); ++sample) {
        own.clear();
        Index first = 0;
        for (std::size_t c = 0; c < now.size(); first += unknownCount(now[c++])) {
            const std::size_t earlier = own.size();
            const double fraction = coverage(canvas_, sample, now[c].loop, curves_[c].loop, first, own);
            if (fraction == 0) continue;
            const auto [inside, byContrast] = canvas_.valueOf(now[c].contrast, sample);
            const Mixture mixture = mix(image[sample], inside, fraction, actsByRatio(canvas_.image()));
            image[sample] = mixture.value;
            for (std::size_t i = 0; i < own.size(); ++i)
                own[i].second *= i < earlier ? mixture.byOutside : mixture.byFraction;
            own.emplace_back(first + now[c].loop.size(), mixture.byInside * byContrast);
        }
        if (slopes == nullptr) continue;
        for (const auto& [unknown, slope] : own) slopes->emplace_back(sample, unknown, slope);
    }
    return image.cwiseMax(canvas_.image().lower).cwiseMin(canvas_.image().upper);
}

} // namespace lenz::curves
