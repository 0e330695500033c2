#pragma once

#include "protocol.hpp"

// The ways to make a protocol.

namespace lenz::ert {

inline const std::vector<std::string> quadrupoleColumns{"a", "b", "m", "n"};
inline const std::vector<std::string> patternColumns{"drive", "meter"};

/// One channel's labels, which count from 1.
using Labels = std::vector<int>;

[[nodiscard]] Protocol fromQuadrupoles(std::vector<Labels> rows, int electrodes, const Omissions& omissions);

/// A meter whose weights do not sum to zero reads against the mean of all electrodes.
[[nodiscard]] Protocol fromPatterns(std::vector<Labels> rows, const Matrix& drives, const Matrix& meters);

/// Throws at the row and column of a label that cannot be.
[[nodiscard]] Protocol fromDataset(const Dataset& data, const Array& array, const Omissions& omissions);

/// From the options "drive" and "measure".
[[nodiscard]] Protocol fromSchemes(const Options& options, int electrodes, const Omissions& omissions);

} // namespace lenz::ert
