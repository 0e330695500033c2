#pragma once

#include <lenz/sparse.hpp>

#include <span>

namespace lenz {

/// The lower triangle, filled with zeros, of a matrix in which each element couples its unknowns. Those of element e
/// are `unknowns` from `starts[e]` up to `starts[e + 1]`. A negative one is left out.
[[nodiscard]] SparseMatrix lowerPattern(Index size, std::span<const int> unknowns, std::span<const std::size_t> starts);

} // namespace lenz
