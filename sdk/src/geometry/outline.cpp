#include <lenz/sdk/outline.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// Of the triangle between the first vertex and the side that starts at `vertex`.
double fanArea(const Matrix& outline, Index vertex) {
    const Eigen::Vector2d from = outline.col(vertex) - outline.col(0);
    const Eigen::Vector2d to = outline.col(vertex + 1) - outline.col(0);
    return (from.x() * to.y() - from.y() * to.x()) / 2;
}

} // namespace

double signedArea(const Matrix& outline) {
    double area = 0;
    for (Index i = 1; i + 1 < outline.cols(); ++i) area += fanArea(outline, i);
    return area;
}

Eigen::Vector2d centroid(const Matrix& outline) {
    Eigen::Vector2d moment = Eigen::Vector2d::Zero();
    for (Index i = 1; i + 1 < outline.cols(); ++i)
        moment += fanArea(outline, i) * (outline.col(0) + outline.col(i) + outline.col(i + 1)) / 3;
    return moment / signedArea(outline);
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
