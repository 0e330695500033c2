#pragma once

#include <lenz/memory.hpp>
#include <lenz/solver.hpp>

#include <cmath>

namespace lenz {

/// Roughly the bytes of a finite element matrix's factors in 3D, under nested dissection.
template <class Scalar> [[nodiscard]] double factorBytes(Index size) {
    return 12 * std::pow(static_cast<double>(size), 4.0 / 3) * sizeof(Scalar);
}

/// For a direct solver that is only the default: throws Unsupported if its factors would take over half of the memory.
template <class Scalar> void declineWhatCannotFit(const SolverContext& context) {
    if (context.named || context.dimension != 3 || factorBytes<Scalar>(context.size) < usableMemory() / 2) return;
    throw Unsupported("its factors would not fit in memory.");
}

} // namespace lenz
