#pragma once

#include <lenz/sparse.hpp>

#include <algorithm>
#include <memory>
#include <mutex>
#include <span>

namespace lenz {

/// Keeps what a solver works out from a matrix's pattern, for as long as matrices have that pattern. Thread-safe.
template <class Analysis> class PatternCache {
public:
    /// `analyze()` gives a shared pointer to the analysis of `matrix`, which is compressed.
    template <class Scalar, class Analyze>
    std::shared_ptr<Analysis> get(const Sparse<Scalar>& matrix, Analyze analyze) {
        const std::span starts(matrix.outerIndexPtr(), matrix.cols() + 1);
        const std::span rows(matrix.innerIndexPtr(), matrix.nonZeros());
        const std::scoped_lock lock(mutex_);
        if (!std::ranges::equal(starts, starts_) || !std::ranges::equal(rows, rows_)) {
            analysis_ = analyze();
            starts_.assign(starts.begin(), starts.end());
            rows_.assign(rows.begin(), rows.end());
        }
        return analysis_;
    }

private:
    std::mutex mutex_;
    std::vector<int> starts_;
    std::vector<int> rows_;
    std::shared_ptr<Analysis> analysis_;
};

} // namespace lenz
