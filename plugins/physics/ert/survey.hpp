#pragma once

#include "protocol.hpp"

#include <lenz/plot.hpp>

// What follows from the positions of point electrodes, which are in columns.

namespace lenz::ert {

/// The data's table "positions". Empty if they lack it, or are null.
[[nodiscard]] Matrix tabledPositions(const Dataset* data);

/// The model's option "electrodes", or else the table "positions" of the listed channels or of the data. May be empty.
[[nodiscard]] Matrix givenPositions(const Options& model, const std::optional<Dataset>& listed, const Dataset* data);

/// The data's value for each quadrupole, or its last if it was repeated. NaN where there is none.
[[nodiscard]] Vector measuredValues(const Channels& quadrupoles, const Dataset* data);

/// The geometric factor of each quadrupole on flat ground, or NaN.
[[nodiscard]] Vector flatFactors(const Channels& quadrupoles, const Matrix& positions);

/// Apparent resistivities under a line of electrodes (x, z): measured, predicted, and their misfit. Each stands at the
/// middle of its electrodes, and at its median depth. `measured` is NaN where it is missing.
[[nodiscard]] std::vector<Plot> pseudosections(const Channels& quadrupoles, const Matrix& positions,
                                               const Vector& measured, const Vector& predicted);

} // namespace lenz::ert
