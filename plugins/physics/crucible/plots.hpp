#pragma once

#include "coils.hpp"

#include <lenz/plot.hpp>

namespace lenz::crucible {

/// A cut through the axis: the charge, the melt under `label`, and the coils. `achieved`, if not null, is drawn as a
/// line.
[[nodiscard]] Plot sectionPlot(const Body& body, const std::string& label, const Coils& coils, const Curve* achieved);

/// How far the achieved surface lies outside the wanted body, by height.
[[nodiscard]] Plot deviationPlot(const Body& wanted, const Curve& achieved);

/// Each coil's current, with the sign of its winding, against its height.
[[nodiscard]] Plot currentPlot(const Coils& coils, const Vector& currents);

} // namespace lenz::crucible
