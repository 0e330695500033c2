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

/// An unknown's values lie together as they are, at a multiple of `stride`.
LENZ_VECTORIZED void sweepForwards(const cholmod_factor& factor, double* values, Index height, Index stride) {
    const auto* order = static_cast<const int*>(factor.Perm);
    const auto* starts = static_cast<const int*>(factor.p);
    const auto* counts = static_cast<const int*>(factor.nz);
    const auto* rows = static_cast<const int*>(factor.i);
    const auto* entries = static_cast<const double*>(factor.x);
    for (std::size_t j = 0; j < factor.n; ++j) {
        double* own = values + stride * order[j];
        const double inverse = 1 / entries[starts[j]];
#pragma omp simd
        for (Index k = 0; k < height; ++k) own[k] *= inverse;
        for (int at = starts[j] + 1; at < starts[j] + counts[j]; ++at) {
            double* other = values + stride * order[rows[at]];
            const double entry = entries[at];
#pragma omp simd
            for (Index k = 0; k < height; ++k) other[k] -= entry * own[k];
        }
    }
}

} // namespace

void substitute(const cholmod_factor& factor, const Eigen::Ref<const Matrix>& rightSides,
                Eigen::Ref<Matrix> solutions) {
    const auto* order = static_cast<const int*>(factor.Perm);
    std::vector<int> places(factor.n);
    for (int j = 0; j < rightSides.rows(); ++j) places[order[j]] = j;
    std::vector<Lanes> unknowns(factor.n);
    for (Index i = 0; i < rightSides.rows(); ++i) {
        for (Index k = 0; k < rightSides.cols(); ++k) unknowns[places[i]].values[k] = rightSides(i, k);
    }
    sweep(factor, unknowns);
    for (Index i = 0; i < rightSides.rows(); ++i) {
        for (Index k = 0; k < rightSides.cols(); ++k) solutions(i, k) = unknowns[places[i]].values[k];
    }
}

void substituteForwards(const cholmod_factor& factor, Eigen::Ref<Matrix> rows) {
    sweepForwards(factor, rows.data(), rows.rows(), rows.outerStride());
}

} // namespace lenz
