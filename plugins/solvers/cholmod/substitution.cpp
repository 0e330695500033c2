#include "substitution.hpp"

#include <lenz/sdk/vectorized.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace lenz {
namespace {

/// One unknown's values for all right sides.
struct alignas(64) Lanes {
    std::array<double, substitutionWidth> values{};
};

inline void subtractMultiple(Lanes& from, double factor, const Lanes& other) {
#pragma omp simd
    for (Index k = 0; k < substitutionWidth; ++k) from.values[k] -= factor * other.values[k];
}

inline void divide(Lanes& lanes, double divisor) {
    const double factor = 1 / divisor;
#pragma omp simd
    for (Index k = 0; k < substitutionWidth; ++k) lanes.values[k] *= factor;
}

/// Each column of the factor begins with its diagonal entry.
LENZ_VECTORIZED void sweep(const cholmod_factor& factor, std::vector<Lanes>& unknowns) {
    const auto* starts = static_cast<const int*>(factor.p);
    const auto* counts = static_cast<const int*>(factor.nz);
    const auto* rows = static_cast<const int*>(factor.i);
    const auto* entries = static_cast<const double*>(factor.x);
    for (std::size_t j = 0; j < unknowns.size(); ++j) {
        // Sources on a few electrodes reach few columns on the way forwards.
        if (std::ranges::all_of(unknowns[j].values, [](double value) { return value == 0; })) continue;
        divide(unknowns[j], entries[starts[j]]);
        const Lanes own = unknowns[j];
        for (int at = starts[j] + 1; at < starts[j] + counts[j]; ++at)
            subtractMultiple(unknowns[rows[at]], entries[at], own);
    }
    for (std::size_t j = unknowns.size(); j-- > 0;) {
        Lanes own = unknowns[j];
        for (int at = starts[j] + 1; at < starts[j] + counts[j]; ++at)
            subtractMultiple(own, entries[at], unknowns[rows[at]]);
        divide(own, entries[starts[j]]);
        unknowns[j] = own;
    }
}

} // namespace

void substitute(const cholmod_factor& factor, const Eigen::Ref<const Matrix>& rightSides,
                Eigen::Ref<Matrix> solutions) {
    const auto* order = static_cast<const int*>(factor.Perm);
    std::vector<Lanes> unknowns(factor.n);
    for (Index k = 0; k < rightSides.cols(); ++k) {
        for (std::size_t j = 0; j < factor.n; ++j) unknowns[j].values[k] = rightSides(order[j], k);
    }
    sweep(factor, unknowns);
    for (Index k = 0; k < rightSides.cols(); ++k) {
        for (std::size_t j = 0; j < factor.n; ++j) solutions(order[j], k) = unknowns[j].values[k];
    }
}

} // namespace lenz
