#pragma once

#include "sections.hpp"

namespace lenz::ohm {

/// The electrodes in columns, followed by those points of the topography, which may have no rows, that stand apart
/// from them. They have two coordinates in a section or on an outline, and otherwise three.
[[nodiscard]] Matrix positionsOf(const Section& electrodes, const Section& topography);

} // namespace lenz::ohm
