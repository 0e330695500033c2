#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/shape.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// From how far a point lies beyond each of a body's mutually perpendicular sides.
double distanceFromExcess(const Point& excess) { return excess.cwiseMax(0).norm() + std::min(excess.maxCoeff(), 0.0); }

double distanceTo(const Ball& ball, const Point& point) { return (point - ball.center).norm() - ball.radius; }

double distanceTo(const Box& box, const Point& point) {
    return distanceFromExcess((box.min - point).cwiseMax(point - box.max));
}

double distanceTo(const Cylinder& cylinder, const Point& point) {
    const Point offset = point - cylinder.center;
    return distanceFromExcess(
        Eigen::Vector2d(std::hypot(offset[0], offset[1]) - cylinder.radius, std::abs(offset[2]) - cylinder.height / 2));
}

double distanceTo(const Polygon& polygon, const Point& point) {
    const Index count = polygon.vertices.cols();
    double distance = std::numeric_limits<double>::infinity();
    bool inside = false;
    for (Index i = 0; i < count; ++i) {
        const Eigen::Vector2d from = polygon.vertices.col(i) - point;
        const Eigen::Vector2d to = polygon.vertices.col((i + 1) % count) - point;
        const Eigen::Vector2d along = to - from;
        distance = std::min(distance, (from + alongSegment(along, -from) * along).norm());
        if ((from.y() > 0) != (to.y() > 0) && from.x() - from.y() * along.x() / along.y() > 0) inside = !inside;
    }
    return inside ? -distance : distance;
}

/// Bisects the longest edge while the outline may cut the simplex; a last piece is cut as by a plane.
double simplexFraction(const Shape& shape, const Corners& simplex, int bisections) {
    const Point centre = simplex.rowwise().mean();
    const double reach = (simplex.colwise() - centre).colwise().norm().maxCoeff();
    const double distance = signedDistance(shape, centre);
    if (std::abs(distance) >= reach) return distance < 0 ? 1 : 0;
    if (bisections == 0) {
        double inside = 0;
        double total = 0;
        for (const auto& corner : simplex.colwise()) {
            const double depth = -signedDistance(shape, corner);
            inside += std::max(depth, 0.0);
            total += std::abs(depth);
        }
        return total > 0 ? inside / total : (distance < 0 ? 1 : 0);
    }
    const auto [first, second] = bisected(simplex);
    return (simplexFraction(shape, first, bisections - 1) + simplexFraction(shape, second, bisections - 1)) / 2;
}

} // namespace

double signedDistance(const Shape& shape, const Point& point) {
    return std::visit([&](const auto& body) { return distanceTo(body, point); }, shape);
}

double volumeFraction(const Shape& shape, const Corners& cell) {
    constexpr int bisections = 9;
    if (cell.cols() == cell.rows() + 1) return simplexFraction(shape, cell, bisections);
    if (const auto* box = std::get_if<Box>(&shape)) {
        const Point low = cell.rowwise().minCoeff();
        const Point high = cell.rowwise().maxCoeff();
        return (high.cwiseMin(box->max) - low.cwiseMax(box->min)).cwiseMax(0).prod() / measure(cell);
    }
    Corners other = cell.rightCols(3);
    other.col(0) = cell.col(0);
    return (simplexFraction(shape, cell.leftCols(3), bisections) + simplexFraction(shape, other, bisections)) / 2;
}

} // namespace lenz
