#include "pattern.hpp"

#include <lenz/sdk/parallel.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace lenz {

SparseMatrix lowerPattern(Index size, std::span<const int> unknowns, std::span<const std::size_t> starts) {
    // The elements of unknown u are `elements` from `bounds[u]` up to `bounds[u + 1]`.
    std::vector<std::size_t> bounds(size + 1);
    for (const int unknown : unknowns) {
        if (unknown >= 0) ++bounds[unknown];
    }
    std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
    std::vector<int> elements(bounds.back());
    const auto unknownsOf = [&](int element) {
        return unknowns.subspan(starts[element], starts[element + 1] - starts[element]);
    };
    for (int element = 0; element + 1 < std::ssize(starts); ++element) {
        for (const int unknown : unknownsOf(element)) {
            if (unknown >= 0) elements[--bounds[unknown]] = element;
        }
    }

    SparseMatrix pattern(size, size);
    int* ends = pattern.outerIndexPtr() + 1;
    std::vector<std::vector<int>> runs(std::clamp<Index>(size / 1024, 1, 16));
    parallelFor(std::ssize(runs), [&](Index run) {
        std::vector<int>& rows = runs[run];
        std::vector<Index> lastSeenIn(size, -1);
        for (Index column = run * size / std::ssize(runs); column < (run + 1) * size / std::ssize(runs); ++column) {
            const auto before = std::ssize(rows);
            for (std::size_t at = bounds[column]; at < bounds[column + 1]; ++at) {
                for (const int row : unknownsOf(elements[at])) {
                    if (row >= column && std::exchange(lastSeenIn[row], column) != column) rows.push_back(row);
                }
            }
            std::sort(rows.begin() + before, rows.end());
            ends[column] = static_cast<int>(std::ssize(rows) - before);
        }
    });
    std::partial_sum(ends, ends + size, ends);
    pattern.resizeNonZeros(pattern.outerIndexPtr()[size]);
    pattern.coeffs().setZero();
    int* next = pattern.innerIndexPtr();
    for (const std::vector<int>& rows : runs) next = std::ranges::copy(rows, next).out;
    return pattern;
}

} // namespace lenz
