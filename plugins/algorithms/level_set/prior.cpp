#include "prior.hpp"

namespace lenz::level_set {
namespace {

/// The gradient of a facet's size by one corner: away from the opposite side, and as long as that side (half, in 3D).
Point sizeGradient(const Corners& facet, Index corner) {
    const Index count = facet.cols();
    Point away = facet.col(corner) - facet.col((corner + 1) % count);
    if (count == 2) return away.normalized();
    const Point side = facet.col((corner + 2) % count) - facet.col((corner + 1) % count);
    away -= away.dot(side.normalized()) * side.normalized();
    return side.norm() / 2 * away.normalized();
}

} // namespace

double Prior::addSurface(std::size_t phase, const Vector& levels, double weight, Vector& gradient,
                         Entries& curvature) const {
    const Domain& domain = band_->domain();
    const double cost = weight * smoothing_ / std::pow(domain.extent, domain.dimension() - 1);
    double total = 0;
    for (const Facet& facet : zeroLevel(domain.simplices, levels)) {
        const double own = cost * measure(facet.corners);
        total += own;
        const double slope = steepness(domain.simplices, facet.simplex, levels);
        band_->addStiffness(curvature, phase, facet.simplex, own / (slope * slope));
        for (Index k = 0; k < facet.corners.cols(); ++k) {
            const auto [inside, outside, along] = facet.crossings.at(k);
            const Point edge = domain.simplices.nodes.col(outside) - domain.simplices.nodes.col(inside);
            const double pull = cost * sizeGradient(facet.corners, k).dot(edge) / (levels[inside] - levels[outside]);
            for (const auto& [node, hat] : {std::pair(inside, 1 - along), {outside, along}}) {
                const Index unknown = band_->levelUnknown(phase, node);
                if (unknown >= 0) gradient[unknown] += band_->length() * pull * hat;
            }
        }
    }
    return total;
}

Penalty Prior::evaluate(ConstVectorView deviation) const {
    constexpr double spread = 1; // Of the logarithm of a contrast.
    constexpr double nudge = 1e-6;
    const Domain& domain = band_->domain();
    const double surroundings = domain.surroundings(band_->partition());
    const auto weightAt = [&](double contrast) {
        const double strength = domain.strength(domain.shifted(surroundings, contrast), surroundings);
        return std::pow(std::abs(strength), 1 - 1 / static_cast<double>(domain.dimension()));
    };
    const Partition there = band_->moved(deviation);
    Penalty penalty{.gradient = Vector::Zero(band_->size())};
    Entries curvature;
    for (std::size_t p = 0; p < there.phases.size(); ++p) {
        const Phase& phase = there.phases[p];
        const double contrast = domain.contrast(phase.value, surroundings);
        const double expected = std::copysign(phase.expected.value_or(contrast), contrast);
        const double surface =
            addSurface(p, phase.levels, weightAt(contrast) / weightAt(expected), penalty.gradient, curvature);
        const double growth = (weightAt((1 + nudge) * contrast) / weightAt(contrast) - 1) / nudge;
        const double excess = std::log(contrast / expected) / spread;
        const Index unknown = band_->valueUnknown(p);
        penalty.value += surface + excess * excess / 2;
        penalty.gradient[unknown] = growth * surface + excess / spread;
        curvature.emplace_back(unknown, unknown, growth * growth * surface + 1 / (spread * spread));
    }
    penalty.curvature = sparseMatrix(band_->size(), band_->size(), curvature);
    return penalty;
}

} // namespace lenz::level_set
