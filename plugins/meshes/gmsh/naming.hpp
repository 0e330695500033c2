#pragma once

#include <lenz/sdk/cells.hpp>

#include <functional>

// The regions and boundaries of a mesh that the worker made.

namespace lenz::meshing {

/// Data are simulated with cells of this part of the size, and so never on the inversion's mesh.
constexpr double simulationCellFactor = 0.8;

/// Leaves the one region "domain". The worker's bodies from `firstInclusion` on are the inclusions.
void makeOneDomain(Mesh& mesh, int firstInclusion = 0);

/// Adds each face to the boundary that `nameOf` gives, unless that is empty.
void nameFaces(Mesh& mesh, const std::function<std::string(const Face&)>& nameOf);

/// "electrode1" for the index 0, and so on.
[[nodiscard]] std::string electrodeName(std::ptrdiff_t index);

/// Makes the node that is nearest to `point` a boundary.
void nameNode(Mesh& mesh, const std::string& name, const Point& point);

} // namespace lenz::meshing
