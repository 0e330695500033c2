#pragma once

#include <lenz/dataset.hpp>

namespace lenz::ohm {

/// Gives all quadrupoles the error a + b |R| that fits the differences between those whose drive and meter are swapped.
/// Both values of a pair that differ by more than the fraction `reject` of their mean become missing.
void applyReciprocalErrors(Dataset& data, double reject);

/// Replaces the rows of each repeated quadrupole by their mean, with a warning that says how well they agree.
void averageRepeats(Dataset& data);

} // namespace lenz::ohm
