#pragma once

#include <cstddef>
#include <exception>

namespace lenz {

/// Calls `task(i)` for each i below `count`, on all threads. If any throw, the exception of the lowest i is rethrown.
template <class Task> void parallelFor(std::ptrdiff_t count, Task task) {
    std::exception_ptr failure;
    std::ptrdiff_t failedAt = count;
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        try {
            task(i);
        } catch (...) {
#pragma omp critical(lenzParallelFailure)
            if (i < failedAt) {
                failedAt = i;
                failure = std::current_exception();
            }
        }
    }
    if (failure) std::rethrow_exception(failure);
}

/// Calls `task(first, size)` for equal runs that make up `count`, none longer than `longest`, as `parallelFor` does.
template <class Task> void parallelRuns(std::ptrdiff_t count, std::ptrdiff_t longest, Task task) {
    const std::ptrdiff_t runs = (count + longest - 1) / longest;
    parallelFor(runs, [&](std::ptrdiff_t i) { task(i * count / runs, (i + 1) * count / runs - i * count / runs); });
}

} // namespace lenz
