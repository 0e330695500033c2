#pragma once

#include "radial_field.hpp"

#include <lenz/plot.hpp>

namespace lenz::cable {

/// The cross-section, with metal wherever the rings between `edges` are not.
[[nodiscard]] Plot sectionPlot(double radius, const Vector& edges);

/// A dashed circle about `centre` for each edge.
[[nodiscard]] Series outlineSeries(std::string label, const Vector& edges, Complex centre = 0);

/// |H| along a radius, at up to five of the frequencies.
[[nodiscard]] Plot profilePlot(double radius, const Vector& edges, const Material& material,
                               std::vector<double> frequencies);

/// The path of the apparent permeability F/(μ₀πc²H) as the frequency rises, with the rings and without them.
/// `inductions` name the materials, if there are several.
[[nodiscard]] Plot locusPlot(double radius, const Vector& edges, const std::vector<Material>& materials,
                             const std::vector<double>& inductions, const std::vector<double>& frequencies);

} // namespace lenz::cable
