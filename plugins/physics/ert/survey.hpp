#pragma once

#include "protocol.hpp"

// What follows from the positions of point electrodes, which are in columns.

namespace lenz::ert {

/// The data's table "positions". Empty if they lack it, or are null.
[[nodiscard]] Matrix tabledPositions(const Dataset* data);

/// The model's option "electrodes", or else the table "positions" of the listed channels or of the data. May be empty.
[[nodiscard]] Matrix givenPositions(const Options& model, const std::optional<Dataset>& listed, const Dataset* data);

/// The geometric factor of each quadrupole on flat ground, or NaN.
[[nodiscard]] Vector flatFactors(const Channels& quadrupoles, const Matrix& positions);

} // namespace lenz::ert
