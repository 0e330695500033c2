#pragma once

#include "size_field.hpp"

#include <map>

// Shapes in Gmsh's OpenCASCADE model. Each function that adds one gives its tag, and tells `sizes` of it.

namespace lenz::worker {

/// {center, radius, size} or {vertices, size}, in 2D.
[[nodiscard]] int addOutline(const Json& outline, SizeField& sizes);

/// A sphere {center, radius}, a box {min, max}, or a cylinder along z {center, radius, height}, which an
/// "inner_radius" makes a tube. Each has a "size" on its surface, and may have an "inner_size" and an "edge_size".
/// A box or a cylinder that nothing cuts may be meshed in "layers" along z.
[[nodiscard]] int addSolid(const Json& solid, SizeField& sizes);

/// For each piece of a domain, the indices of the bodies that cover it, in ascending order.
using Pieces = std::map<int, std::vector<int>>;

/// Cuts a domain along the outlines of bodies, and removes what lies outside it. Those of a lower dimension, such as
/// electrodes, are imprinted on it. This synchronizes the model.
[[nodiscard]] Pieces cutAlong(int dimension, int domain, const std::vector<std::pair<int, int>>& bodies);

/// Makes the pieces regions, each named by its indices with spaces between, after a -1 for the domain: "-1 0 2".
void nameRegions(int dimension, const Pieces& pieces);

} // namespace lenz::worker
