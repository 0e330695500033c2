#pragma once

#include <lenz/algebra.hpp>

#include <optional>
#include <vector>

// Closed polygons in the plane, with a column for each vertex. The last vertex joins the first.

namespace lenz {

/// Positive if the vertices run anticlockwise.
[[nodiscard]] double signedArea(const Matrix& outline);

/// Of the area.
[[nodiscard]] Eigen::Vector2d centroid(const Matrix& outline);

/// The first vertices of two sides that cross, if there are any.
[[nodiscard]] std::optional<std::pair<Index, Index>> selfCrossing(const Matrix& outline);

/// The x at which outlines cross the level `y`, ascending. A point is inside if an odd number lie to its left.
[[nodiscard]] std::vector<double> crossings(const std::vector<Matrix>& outlines, double y);

} // namespace lenz
