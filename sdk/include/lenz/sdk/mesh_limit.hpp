#pragma once

#include <lenz/limits.hpp>
#include <lenz/memory.hpp>
#include <lenz/options.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {

/// Refuses a mesh of about so many cells before it is made, at the option that asks for them.
inline void checkCellCount(const Options& cause, double cells) {
    constexpr double bytesPerCell = 2000; // What meshing and the first steps of a model take.
    const double most = std::min(limits::cells.most, usableMemory() / bytesPerCell);
    if (cells <= most) return;
    throw cause.error(fmt::format("would make about {:.2g} cells, and the limit is {:.2g} with {:.3g} GB of memory.",
                                  cells, most, usableMemory() / 1e9));
}

} // namespace lenz
