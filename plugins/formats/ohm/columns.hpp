#pragma once

#include "sections.hpp"

// What the columns of a survey's data mean.

namespace lenz::ohm {

/// Gives the columns their usual names.
void settleColumns(Section& data);

/// A row a,b,m,n for each datum. Without the column b or n, that electrode is at infinity.
[[nodiscard]] Matrix quadrupolesOf(const Section& data, Index electrodes);

/// False also for a column of zeros, which programs write for what they do not know.
[[nodiscard]] bool isFilled(const Section& data, const char* column, const char* unit);

/// From r, or else u and i, or else rhoa. It has no column if the file only lists quadrupoles.
[[nodiscard]] Matrix resistancesOf(const Section& data, const Matrix& labels, const Matrix& positions);

} // namespace lenz::ohm
