#pragma once

#include <cstddef>

namespace lenz {

/// The bytes that this process may use: the machine's memory, or a lower limit on its container or address space.
[[nodiscard]] double usableMemory();

/// Throws Unsupported if a dense Jacobian of this shape, with the copies that a step makes, cannot fit in that.
void requireRoomForJacobian(std::ptrdiff_t rows, std::ptrdiff_t columns);

} // namespace lenz
