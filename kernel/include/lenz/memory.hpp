#pragma once

namespace lenz {

/// The bytes that this process may use: the machine's memory, or a lower limit on its container or address space.
[[nodiscard]] double usableMemory();

} // namespace lenz
