#pragma once

#include <lenz/algebra.hpp>

// For matrices of the size of a Jacobian, where a pass over the memory takes longer than the arithmetic.

namespace lenz {

/// Its entries are not set. It lies on huge pages where the system has them, which halves the time to fill it.
[[nodiscard]] Matrix largeMatrix(Index rows, Index columns);

/// The columns that a thread should fill at a time. Threads that meet on a huge page each clear it.
[[nodiscard]] Index runLength(const Matrix& matrix);

/// As `allFinite`, on all threads.
[[nodiscard]] bool isFinite(const Matrix& matrix);

} // namespace lenz
