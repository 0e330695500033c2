#pragma once

#include "wall.hpp"

#include <lenz/capabilities.hpp>

namespace lenz::eddy_flaw {

/// The metal that one column of cells has lost, beyond the known notches.
struct ColumnLoss {
    Interval z;
    double area = 0;         ///< m²
    double radialMoment = 0; ///< ∫ r over that area; m³.
    double peak = 0;         ///< The largest fraction that a cell has lost.
};

/// The columns with a loss, along z.
[[nodiscard]] std::vector<ColumnLoss> columnLosses(const Wall& wall, const Tube& tube, const Vector& conductivity);

/// The area, place, depth and length of the loss, with their standard errors if the estimate has a covariance.
[[nodiscard]] Quantities sizeFlaw(const Wall& wall, const Tube& tube, const Estimate& estimate);

} // namespace lenz::eddy_flaw
