#pragma once

#include "medium.hpp"

#include <lenz/sdk/cells.hpp>

namespace lenz::induction {

/// The mesh with boundary layers in each conductor whose skin is thinner than elements of this order can follow.
/// Cells with one skin depth count as one conductor.
[[nodiscard]] Mesh withSkinLayers(Mesh mesh, const Materials& materials, double angularFrequency, int order);

/// Warns if much of the conductors' surface lies on cells that are too thick for their skin.
void checkSkins(const Mesh& mesh, const std::vector<Face>& meshFaces, const Materials& materials,
                double angularFrequency, int order);

} // namespace lenz::induction
