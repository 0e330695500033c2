#pragma once

#include "medium.hpp"

#include <lenz/sdk/edge_space.hpp>

namespace lenz::induction {

/// The freedoms of each coil's potential in free space, on the medium's active cells.
[[nodiscard]] Matrix coilSources(const std::vector<Coil>& coils, const Medium& medium, const EdgeSpace& space,
                                 int order, const Registry& registry);

} // namespace lenz::induction
