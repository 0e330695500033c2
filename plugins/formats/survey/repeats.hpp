#pragma once

#include <lenz/dataset.hpp>

namespace lenz::survey {

/// Makes a row's value missing, and records why.
void omit(Dataset& data, Index row, const std::string& reason);

/// Gives all quadrupoles the error a + b |R| that fits the differences between those whose drive and meter are swapped.
/// Both values of a pair that differ by more than the fraction `reject` of their mean become missing.
void applyReciprocalErrors(Dataset& data, double reject);

/// Replaces the rows of each repeated quadrupole by their mean, with a warning that says how well they agree.
void averageRepeats(Dataset& data);

} // namespace lenz::survey
