#pragma once

#include <lenz/sdk/shape.hpp>

// Shapes as the worker takes them (see worker/bodies.hpp). Jobs are in a `unit` of length near the size of the whole,
// where Gmsh's tolerances suit it. The caller adds the sizes.

namespace lenz::meshing {

/// The coordinates as a list.
[[nodiscard]] Json listOf(const Point& point);

/// A box is cut off at `reach` units from the origin: what lies far outside the domain would strain the tolerances.
[[nodiscard]] Json bodyOf(const Shape& shape, double unit, double reach);

/// The least and the greatest width of such a body along the axes. A round one counts by its radius.
[[nodiscard]] double thicknessOf(const Json& body);
[[nodiscard]] double breadthOf(const Json& body);

[[nodiscard]] Shape shifted(Shape shape, const Point& offset);

/// For each region of a mesh that the worker cut, the indices of the bodies that cover it, in order, after a -1.
[[nodiscard]] std::vector<std::vector<int>> coveringBodies(const Mesh& mesh);

} // namespace lenz::meshing
