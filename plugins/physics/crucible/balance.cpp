#include "balance.hpp"

#include <fmt/core.h>

#include <numbers>

namespace lenz::crucible {
namespace {

/// Of the cap of a unit sphere that meets its base at this angle.
double capVolume(double angle) {
    return std::numbers::pi / 3 * std::pow(1 - std::cos(angle), 2) * (2 + std::cos(angle));
}

/// With no skin depth, the pressure at a corner is barely integrable, and would curl the surface on ever finer scales.
/// A real field is rounded there, so the force on the first fiftieth of the arc is spread evenly over it.
void roundCorner(Vector& pressures, const SurfaceField& field) {
    constexpr double stretch = 0.02;
    const std::vector<SurfaceField::Node>& nodes = field.nodes();
    double force = 0;
    double length = 0;
    Index end = field.firstOfMelt();
    for (; nodes[end].parameter < stretch; ++end) {
        force += nodes[end].weight * pressures[end];
        length += nodes[end].weight;
    }
    pressures.segment(field.firstOfMelt(), end - field.firstOfMelt()).setConstant(force / length);
}

} // namespace

Balance::Balance(const Setting& setting, Vector strengths)
    : setting_(setting), strengths_(std::move(strengths)), size_(std::cbrt(setting.volume)),
      unknownCount_(setting.modes + (setting.support.contactAngle ? 2 : 3)),
      rule_(gaussLegendre(2 * setting.modes, 0, 1)), moments_(setting.modes + 1, 2 * setting.modes) {
    for (Index i = 0; i < moments_.cols(); ++i)
        moments_.col(i) = rule_.weights[i] * legendre(rule_.nodes[i], moments_.rows());
}

Meniscus Balance::meniscusOf(const Vector& unknowns) const {
    const Support& support = setting_.support;
    const double last = unknowns[unknownCount_ - 1];
    return {unknowns.head(setting_.modes), support.rimRadius ? last : support.contactAngle.value_or(std::numbers::pi),
            size_ * unknowns[setting_.modes], support.levitated() ? size_ * last : support.height};
}

double Balance::pressure(const Vector& unknowns) const {
    return unknowns[pressureIndex()] * setting_.melt.tension / size_;
}

Body Balance::body(const Vector& unknowns) const {
    const Support& support = setting_.support;
    const Meniscus meniscus = meniscusOf(unknowns);
    if (support.levitated()) return {{}, {meniscus.curve(0)}};
    return {support.rimRadius ? support.base : baseUnder({}, meniscus.rimRadius(), 0),
            {meniscus.curve(support.rimRadius), true}};
}

Vector Balance::stretchedCap(double stretch) const {
    const Support& support = setting_.support;
    const double volume = setting_.volume / stretch;
    double angle = support.contactAngle.value_or(std::numbers::pi);
    if (support.rimRadius) {
        double low = 0;
        for (int bisection = 0; bisection < 50; ++bisection) {
            const double middle = (low + angle) / 2;
            (capVolume(middle) * std::pow(*support.rimRadius / std::sin(middle), 3) < volume ? low : angle) = middle;
        }
    }
    const double radius = std::cbrt(volume / capVolume(angle));
    const double centre = support.height - (support.levitated() ? 0 : stretch * radius * std::cos(angle));
    const Curve cap = spheroidArc(radius, stretch * radius, centre, std::numbers::pi - angle, std::numbers::pi);
    const Meniscus meniscus =
        Meniscus::following(cap, setting_.modes, support.rimRadius ? std::atan2(cap(0).dz, -cap(0).dr) : angle);

    Vector unknowns = Vector::Zero(unknownCount_);
    unknowns.head(setting_.modes) = meniscus.modes;
    unknowns[setting_.modes] = meniscus.length / size_;
    if (!support.contactAngle)
        unknowns[unknownCount_ - 1] = support.rimRadius ? meniscus.rimAngle : meniscus.rimHeight / size_;
    return unknowns;
}

Vector Balance::firstGuess() const {
    for (const double stretch : {1.0, 1.4, 2.0, 2.8, 4.0, 0.7, 0.5}) {
        Vector unknowns = stretchedCap(stretch);
        if (setting_.coils.clearance(body(unknowns).outline()).first > 0.04 * size_) return unknowns;
    }
    const std::size_t coil = setting_.coils.clearance(body(stretchedCap(1)).outline()).second;
    throw Infeasible(fmt::format(
        "coil {} is inside the melt or its charge, or too near it, whatever shape the melt starts from.", coil + 1));
}

int Balance::admit(const Vector& unknowns) const {
    const Body whole = body(unknowns);
    const std::vector<MeridianPoint> surface = sample(whole.melt.curve, 200);
    for (std::size_t i = 1; i + 1 < surface.size(); ++i) {
        if (surface[i].r <= 0 || surface.front().r < -1e-9 * size_)
            throw Infeasible("the melt pinches off at the axis");
        if (!setting_.support.levitated() && surface[i].z < surface.front().z) {
            throw Infeasible("the melt sinks below its rim, or runs over it");
        }
    }
    const auto [gap, coil] = setting_.coils.clearance(whole.outline());
    if (gap < 0.02 * size_) throw Infeasible(fmt::format("the melt runs into coil {}", coil + 1));
    if (std::abs(surface.front().z - setting_.support.height) > 20 * size_)
        throw Infeasible("the drop falls, or is thrown, out of the field");
    return std::max(panelsNeeded(whole, setting_.coils), 2 * setting_.modes / 5);
}

Balance::Evaluation Balance::evaluate(const Vector& unknowns, int panels, int order) const {
    const Melt& melt = setting_.melt;
    const Body whole = body(unknowns);
    const Index nodes = moments_.cols();
    Evaluation result{Vector::Zero(unknownCount_), Eigen::Matrix2Xd(2, nodes), Eigen::Matrix2Xd(2, nodes)};
    Vector excess(nodes);
    for (Index i = 0; i < nodes; ++i) {
        const MeridianPoint point = whole.melt.curve(rule_.nodes[i]);
        excess[i] = melt.tension * point.curvature + melt.density * melt.gravity * point.z - pressure(unknowns);
        result.points.col(i) << point.r, point.z;
        result.normals.col(i) = Eigen::Vector2d(point.dz, -point.dr).normalized();
    }
    Vector moments = moments_ * excess;
    if (magnetic()) {
        const SurfaceField field(whole, setting_.coils, panels, order);
        Vector pressures = field.pressure(strengths_);
        if (whole.melt.cornerAtStart) roundCorner(pressures, field);
        for (Index i = field.firstOfMelt(); i < pressures.size(); ++i) {
            moments += field.nodes()[i].weight * pressures[i] * legendre(field.nodes()[i].parameter, moments.size());
        }
    }
    result.residual.head(moments.size()) = size_ / melt.tension * moments;
    result.residual[moments.size()] = volumeWithin(whole.melt.curve) / setting_.volume - 1;
    if (!setting_.support.contactAngle) {
        result.residual[moments.size() + 1] =
            (meniscusOf(unknowns).rimRadius() - setting_.support.rimRadius.value_or(0)) / size_;
    }
    return result;
}

Vector Balance::displacement(const Evaluation& from, const Evaluation& to) const {
    Vector moved = Vector::Zero(unknownCount_);
    moved.head(moments_.rows()) =
        moments_ * (to.points - from.points).cwiseProduct(from.normals).colwise().sum().transpose() / size_;
    return moved;
}

} // namespace lenz::crucible
