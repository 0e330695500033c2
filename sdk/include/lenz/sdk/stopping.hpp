#pragma once

#include <lenz/algorithm.hpp>

namespace lenz {

/// When an iterative algorithm ends: its options "iterations", "tolerance" and "discrepancy".
struct Stopping {
    struct End {
        Status status;
        const char* reason;
    };

    /// Those three, with these defaults, and then `more`.
    [[nodiscard]] static std::vector<Option> options(int iterations, double tolerance, std::vector<Option> more = {});

    /// `level` is the discrepancy if the options give none.
    explicit Stopping(const Options& options, double level = 0);

    /// Ends at the noise level (Morozov's principle), when cancelled, and when the iterations have run out.
    [[nodiscard]] std::optional<End> check(const Problem& problem, const Monitor& monitor, const Iterate& iterate,
                                           int iteration) const;

    int iterations;
    double tolerance;
    double discrepancy; ///< The chi2 at which to stop; 0 for none.
};

/// An objective this small is zero, as far as the residual's digits can tell.
[[nodiscard]] double roundOff(const Problem& problem);

} // namespace lenz
