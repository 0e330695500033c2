#pragma once

#include "section.hpp"

#include <lenz/plot.hpp>
#include <lenz/quantity.hpp>

namespace lenz::cable {

/// For each cavity, the ring of the same area whose centre (a + b)/2 is as far from the axis as the cavity's centroid.
/// A ring that would not fit is moved to the axis or to the surface. Gives "inner", "outer" and "lost_section".
[[nodiscard]] Quantities equivalentRings(const Section& section);

/// The outlines of the metal, and those rings.
[[nodiscard]] Plot equivalentRingsPlot(const Section& section);

} // namespace lenz::cable
