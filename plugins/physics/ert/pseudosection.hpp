#pragma once

#include <lenz/dataset.hpp>
#include <lenz/plot.hpp>

namespace lenz::ert {

/// Apparent resistivities under a line of electrodes (x, z): measured, predicted, and their misfit. Each stands at the
/// middle of its electrodes, and at its median depth. `measured` is NaN where it is missing.
[[nodiscard]] std::vector<Plot> pseudosections(const Channels& quadrupoles, const Matrix& positions,
                                               const Vector& measured, const Vector& predicted);

} // namespace lenz::ert
