#pragma once

#include "wall.hpp"

#include <lenz/plot.hpp>

namespace lenz::eddy_flaw {

/// The wall along z, with its known notches and the cells that have lost metal.
[[nodiscard]] Plot sectionPlot(const Wall& wall, const Tube& tube, const Vector& conductivity);

/// The EMF against the probe's position.
[[nodiscard]] Plot scanPlot(const Inspection& inspection, const ComplexVector& emf);

/// The path of ΔZ = −EMF / I in the complex plane.
[[nodiscard]] Plot impedancePlot(const Inspection& inspection, const ComplexVector& emf);

} // namespace lenz::eddy_flaw
