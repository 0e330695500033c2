#pragma once

#include <algorithm>
#include <chrono>
#include <limits>

namespace lenz::bench {

/// The shortest of several runs, in seconds.
template <class Work> double bestSeconds(int runs, Work work) {
    double best = std::numeric_limits<double>::infinity();
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

} // namespace lenz::bench
