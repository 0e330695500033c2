#include <lenz/sdk/outline.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// The signed area of the triangle between three vertices, whose indices wrap round.
double triangleArea(const Matrix& outline, Index a, Index b, Index c) {
    const Eigen::Vector2d from = outline.col(b % outline.cols()) - outline.col(a % outline.cols());
    const Eigen::Vector2d to = outline.col(c % outline.cols()) - outline.col(a % outline.cols());
    return (from.x() * to.y() - from.y() * to.x()) / 2;
}

} // namespace

double signedArea(const Matrix& outline) {
    double area = 0;
    for (Index i = 1; i + 1 < outline.cols(); ++i) area += triangleArea(outline, 0, i, i + 1);
    return area;
}

Eigen::Vector2d centroid(const Matrix& outline) {
    Eigen::Vector2d moment = Eigen::Vector2d::Zero();
    for (Index i = 1; i + 1 < outline.cols(); ++i)
        moment += triangleArea(outline, 0, i, i + 1) * (outline.col(0) + outline.col(i) + outline.col(i + 1)) / 3;
    return moment / signedArea(outline);
}

std::optional<std::pair<Index, Index>> selfCrossing(const Matrix& outline) {
    const auto parts = [&](Index side, Index other) {
        return triangleArea(outline, side, side + 1, other) * triangleArea(outline, side, side + 1, other + 1) < 0;
    };
    for (Index i = 0; i < outline.cols(); ++i) {
        for (Index j = i + 2; j < outline.cols(); ++j) {
            if (parts(i, j) && parts(j, i)) return std::pair(i, j);
        }
    }
    return std::nullopt;
}

std::vector<double> crossings(const std::vector<Matrix>& outlines, double y) {
    std::vector<double> places;
    for (const Matrix& outline : outlines) {
        for (Index i = 0; i < outline.cols(); ++i) {
            const Eigen::Vector2d from = outline.col(i);
            const Eigen::Vector2d to = outline.col((i + 1) % outline.cols());
            if ((from.y() > y) == (to.y() > y)) continue;
            places.push_back(from.x() + (y - from.y()) * (to.x() - from.x()) / (to.y() - from.y()));
        }
    }
    std::ranges::sort(places);
    return places;
}

} // namespace lenz
