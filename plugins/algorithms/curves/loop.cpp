#include "loop.hpp"

#include <lenz/error.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/outline.hpp>

#include <algorithm>
#include <numbers>

namespace lenz::curves {

Loop::Loop(Matrix vertices)
    : vertices_(std::move(vertices)), lowest_(vertices_.rowwise().minCoeff()),
      highest_(vertices_.rowwise().maxCoeff()) {
    if (signedArea(vertices_) < 0) vertices_.rowwise().reverseInPlace();
}

Loop Loop::circle(const Spot& centre, double radius) {
    constexpr Index count = 24;
    const Eigen::RowVectorXd angles = Eigen::RowVectorXd::LinSpaced(count + 1, 0, 2 * std::numbers::pi).head(count);
    Matrix vertices(2, count);
    vertices << angles.array().cos(), angles.array().sin();
    return Loop((radius * vertices).colwise() + centre);
}

Spot Loop::normal(Index i) const { return turned(vertex(i - 1) - vertex(i + 1)).normalized(); }

double Loop::length() const {
    double sum = 0;
    for (Index i = 0; i < size(); ++i) sum += side(i).norm();
    return sum;
}

Index Loop::sidesFor(double spacing) const {
    constexpr Index fewest = 12;
    return std::max<Index>(fewest, std::lround(length() / spacing));
}

bool Loop::isEven(double spacing) const {
    constexpr double slack = 0.3;
    const double wanted = length() / static_cast<double>(sidesFor(spacing));
    for (Index i = 0; i < size(); ++i) {
        if (std::abs(side(i).norm() - wanted) > slack * wanted) return false;
    }
    return true;
}

Loop::Foot Loop::nearest(const Spot& point) const {
    Foot foot;
    double least = std::numeric_limits<double>::infinity();
    for (Index i = 0; i < size(); ++i) {
        const Spot from = vertices_.col(i);
        const Spot along = vertices_.col(i + 1 < size() ? i + 1 : 0) - from;
        const double part = alongSegment(along, point - from);
        const Spot away = point - from - part * along;
        if (away.squaredNorm() >= least) continue;
        least = away.squaredNorm();
        foot = {i, part, 0, away};
    }
    const auto across = [&](Index i) -> Spot { return -turned(side(i)).normalized(); };
    const Index corner = foot.side + (foot.along == 1 ? 1 : 0);
    const bool atCorner = foot.along == 0 || foot.along == 1;
    const Spot outside = atCorner ? Spot(across(corner - 1) + across(corner)) : across(foot.side);
    foot.distance = std::copysign(std::sqrt(least), outside.dot(foot.outwards));
    foot.outwards = atCorner && least > 0 ? Spot(foot.outwards / foot.distance) : outside.normalized();
    return foot;
}

bool Loop::mayReach(const Spot& point, double reach) const {
    return (point - highest_).maxCoeff() <= reach && (lowest_ - point).maxCoeff() <= reach;
}

Loop Loop::moved(ConstVectorView offsets) const {
    Matrix result = vertices_;
    for (Index i = 0; i < size(); ++i) result.col(i) += offsets[i] * normal(i);
    if (signedArea(result) <= 0) throw Infeasible("a curve is turned inside out.");
    return Loop(result);
}

/// The spline is Hermite's cubic, with the tangents at right angles to the normals.
Loop Loop::evenlySpaced(double spacing, bool curved) const {
    const double total = length();
    Matrix result(2, sidesFor(spacing));
    Index i = 0;
    double passed = 0;
    for (Index k = 0; k < result.cols(); ++k) {
        const double place = total * static_cast<double>(k) / static_cast<double>(result.cols());
        for (; passed + side(i).norm() <= place; ++i) passed += side(i).norm();
        const double chord = side(i).norm();
        const double t = (place - passed) / chord;
        result.col(k) = vertex(i) + t * side(i);
        if (!curved) continue;
        const auto bend = [&](Index end) -> Spot { return chord * turned(normal(end)) - side(i); };
        result.col(k) += t * (1 - t) * ((1 - t) * bend(i) - t * bend(i + 1));
    }
    return Loop(result);
}

Loop Loop::resampled(double spacing) const { return evenlySpaced(spacing, true); }

Loop Loop::smoothed(double spacing) const {
    constexpr int passes = 3;
    Loop result = evenlySpaced(spacing, false);
    for (int pass = 0; pass < passes; ++pass) {
        Matrix means(2, result.size());
        for (Index i = 0; i < result.size(); ++i)
            means.col(i) = (result.vertex(i - 1) + 2 * result.vertex(i) + result.vertex(i + 1)) / 4;
        result = Loop(means);
    }
    const Spot centre = centroid(result.vertices_);
    const double growth = std::sqrt(signedArea(vertices_) / signedArea(result.vertices_));
    return Loop((growth * (result.vertices_.colwise() - centre)).colwise() + centre).resampled(spacing);
}

Matrix Loop::arc(Index first, Index last) const {
    Matrix result(2, wrap(last - first) + 1);
    for (Index i = 0; i < result.cols(); ++i) result.col(i) = vertex(first + i);
    return result;
}

} // namespace lenz::curves
