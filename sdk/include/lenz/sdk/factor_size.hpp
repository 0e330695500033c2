#pragma once

#include <lenz/memory.hpp>
#include <lenz/solver.hpp>

#include <cmath>

namespace lenz {

/// Roughly the bytes of a finite element matrix's factors, under nested dissection.
template <class Scalar> [[nodiscard]] double factorBytes(Index size, int dimension) {
    const auto count = static_cast<double>(size);
    return (dimension == 2 ? 5 * std::log2(count) : 12 * std::cbrt(count)) * count * sizeof(Scalar);
}

/// For a direct solver that is only the default: throws Unsupported if its factors would take over half of the memory.
template <class Scalar> void declineWhatCannotFit(const SolverContext& context) {
    if (context.named || context.dimension != 3 || factorBytes<Scalar>(context.size, 3) < usableMemory() / 2) return;
    throw Unsupported("its factors would not fit in memory.");
}

} // namespace lenz
