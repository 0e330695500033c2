#pragma once

#include <lenz/sdk/cells.hpp>

namespace lenz {

/// Lines the surface of a body of tetrahedra with up to two layers of thin cells, for a field that decays inwards over
/// `depth`. Cells that are thinner than that already get none.
///
/// `body` says of each cell whether it belongs. The body's cells shrink to make room, its surface stays where it is,
/// and the new cells come last, each with the region and inclusion of the cell behind it.
void addBoundaryLayers(Mesh& mesh, const std::vector<bool>& body, double depth);

} // namespace lenz
