#pragma once

#include "front.hpp"
#include "rig.hpp"

#include <lenz/plot.hpp>

namespace lenz::solidification {

/// The pipe, its coils and the core. `others` are further outlines, drawn dashed under one label.
[[nodiscard]] Plot sectionPlot(const Rig& rig, const Front& front, const std::vector<Front>& others,
                               const std::string& label);

/// The shell's thickness by angle, within two standard errors if `covarianceFactor` is not empty.
[[nodiscard]] Plot shellPlot(const Rig& rig, const Front& front, const Matrix& covarianceFactor,
                             const std::vector<Front>& truth);

} // namespace lenz::solidification
