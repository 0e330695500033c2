#pragma once

#include <lenz/mesh.hpp>

namespace lenz::meshing {

/// A height at which a layer must end, and the thickness of the layers beside it.
struct Level {
    double height;
    double size;
};

/// Ascending heights from the lowest of `levels` to the highest. Layers grow with the distance from them.
[[nodiscard]] std::vector<double> gradedHeights(std::vector<Level> levels, double largest, double growth);

/// Stacks a mesh of triangles along z. Each prism becomes three tetrahedra, so cell i stands on the triangle
/// (i / 3) % triangles. Regions are kept, and boundaries and inclusions are not.
[[nodiscard]] Mesh extrude(const Mesh& section, const std::vector<double>& heights);

} // namespace lenz::meshing
