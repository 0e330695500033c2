#include "prior.hpp"

#include "painting.hpp"

#include <numbers>

namespace lenz::curves {
namespace {

/// The length of each side and the turn at each vertex, with their derivatives by the offsets.
struct Measures {
    explicit Measures(const Loop& loop)
        : lengths(loop.size()), turns(loop.size()), ofLengths(Matrix::Zero(loop.size(), loop.size())),
          ofDirections(ofLengths), ofTurns(ofLengths), toVertices(ofLengths) {
        for (Index i = 0; i < loop.size(); ++i) {
            const Spot side = loop.side(i);
            lengths[i] = side.norm();
            turns[i] = std::atan2(turned(loop.side(i - 1)).dot(side), loop.side(i - 1).dot(side));
            for (const auto& [end, sign] : {std::pair(i, -1.0), {loop.wrap(i + 1), 1.0}}) {
                ofLengths(i, end) = sign * side.dot(loop.normal(end)) / lengths[i];
                ofDirections(i, end) = sign * turned(side).dot(loop.normal(end)) / side.squaredNorm();
                toVertices(end, i) = 0.5;
            }
        }
        for (Index i = 0; i < loop.size(); ++i)
            ofTurns.row(i) = ofDirections.row(i) - ofDirections.row(loop.wrap(i - 1));
    }

    Vector lengths;
    Vector turns;
    Matrix ofLengths;
    Matrix ofDirections;
    Matrix ofTurns;
    Matrix toVertices; ///< The mean of the two sides at each vertex.
};

/// Adds stiffness · shortfall² / 2, where the shortfall has the given slopes by some unknowns.
void addSpring(double stiffness, double shortfall, std::initializer_list<std::pair<Index, double>> slopes,
               Quadratic& sum) {
    sum.value += stiffness * shortfall * shortfall / 2;
    for (const auto& [i, slope] : slopes) {
        sum.gradient[i] += stiffness * shortfall * slope;
        for (const auto& [j, other] : slopes) sum.curvature(i, j) += stiffness * slope * other;
    }
}

} // namespace

std::vector<Option> Prior::options() {
    const auto cost = [](const char* name, const char* help, double usual) {
        return option::number(name, "", help).atLeast(0).byDefault(usual);
    };
    return {option::object("costs", "Against half the misfit, with lengths in radii of the image.",
                           {cost("object", "Of each.", 15), cost("length", "Of the outlines.", 5),
                            cost("bending", "Of the integral of the squared curvature.", 0.2),
                            cost("concavity", "Of the turning beyond that of a convex outline.", 2)})
                .withDefaults(),
            option::number("gap", "m", "The least distance between objects; by default, 0.08 of the radius.")
                .atLeast(0)
                .optional(),
            option::number("margin", "m", "That from the image's edge; by default, 0.04 of the radius.")
                .atLeast(0)
                .optional()};
}

Prior::Prior(const Options& options, const Canvas& canvas)
    : canvas_(canvas), object_(options["costs"]["object"].number()), length_(options["costs"]["length"].number()),
      bending_(options["costs"]["bending"].number()), concavity_(options["costs"]["concavity"].number()),
      gap_(options["gap"].numberOr(0.08 * canvas.radius()) / canvas.radius()),
      margin_(options["margin"].numberOr(0.04 * canvas.radius()) / canvas.radius()) {}

double Prior::objectCost() const {
    constexpr double radius = 0.2;
    return object_ + 2 * std::numbers::pi * (length_ * radius + bending_ / radius);
}

Quadratic Prior::evaluate(const Curves& curves) const {
    std::vector<Index> firsts{0};
    for (const Curve& curve : curves) firsts.push_back(firsts.back() + unknownCount(curve));
    Quadratic sum{0, Vector::Zero(firsts.back()), Matrix::Zero(firsts.back(), firsts.back())};
    for (std::size_t c = 0; c < curves.size(); ++c) {
        addShape(curves[c].loop, firsts[c], sum);
        addClearance(curves, firsts, c, sum);
        if (const Phase& phase = canvas_.phase(curves[c].label); phase.spread > 0)
            addSpring(1 / (phase.spread * phase.spread), curves[c].contrast - phase.mean, {{firsts[c + 1] - 1, 1}},
                      sum);
    }
    return sum;
}

void Prior::addShape(const Loop& loop, Index first, Quadratic& sum) const {
    const double rounding = 0.5 * canvas_.spacing(); // Of |turn| at 0: a curvature of 0.5.
    const Measures shape(loop);
    const Eigen::ArrayXd spans = shape.toVertices * shape.lengths;
    const Eigen::ArrayXd turns = shape.turns;
    const Eigen::ArrayXd sizes = (turns.square() + rounding * rounding).sqrt();
    sum.value += object_ + length_ * shape.lengths.sum() + bending_ * (turns.square() / spans).sum() +
                 concavity_ * (sizes - turns).sum();

    const Vector byLengths =
        length_ - (shape.toVertices.transpose() * Vector(bending_ * (turns / spans).square())).array();
    const Vector byTurns = 2 * bending_ * turns / spans + concavity_ * turns / sizes;
    sum.gradient.segment(first, loop.size()) +=
        shape.ofLengths.transpose() * byLengths + shape.ofTurns.transpose() * byTurns;

    const Vector stiffness = 2 * bending_ / spans + concavity_ * rounding / sizes.square();
    sum.curvature.block(first, first, loop.size(), loop.size()) +=
        shape.ofDirections.transpose() * Matrix(Vector(length_ * shape.lengths).asDiagonal() * shape.ofDirections) +
        shape.ofTurns.transpose() * Matrix(stiffness.asDiagonal() * shape.ofTurns);
}

void Prior::addClearance(const Curves& curves, const std::vector<Index>& firsts, std::size_t own,
                         Quadratic& sum) const {
    const double stiffness = 6e4 * canvas_.spacing(); // Half a gap's depth along 0.2 radii costs about an object.
    const Loop& loop = curves[own].loop;
    for (Index i = 0; i < loop.size(); ++i) {
        const Spot vertex = loop.vertex(i);
        if (const Loop::Foot wall = canvas_.wall(vertex); wall.distance > -margin_)
            addSpring(stiffness, margin_ + wall.distance, {{firsts[own] + i, wall.outwards.dot(loop.normal(i))}}, sum);
        for (std::size_t c = 0; c < curves.size(); ++c) {
            const Loop& other = curves[c].loop;
            if (c == own || !other.mayReach(vertex, gap_)) continue;
            const Loop::Foot foot = other.nearest(vertex);
            if (foot.distance >= gap_) continue;
            const Index next = other.wrap(foot.side + 1);
            addSpring(stiffness, gap_ - foot.distance,
                      {{firsts[own] + i, -foot.outwards.dot(loop.normal(i))},
                       {firsts[c] + foot.side, (1 - foot.along) * foot.outwards.dot(other.normal(foot.side))},
                       {firsts[c] + next, foot.along * foot.outwards.dot(other.normal(next))}},
                      sum);
        }
    }
}

} // namespace lenz::curves
