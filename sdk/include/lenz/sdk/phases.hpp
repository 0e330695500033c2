#pragma once

#include <lenz/parameters.hpp>

namespace lenz {

/// The value of a cell that an object fills in part, and its derivatives.
struct Mixture {
    double value;
    double byFraction;
    double byInside;
    double byOutside;
};

/// Whether a block is a coefficient that acts by its ratio to the surroundings, as a conductivity does on a current.
[[nodiscard]] inline bool actsByRatio(const Block& block) { return block.parametrization == "log"; }

/// With `byRatio`, flux passes along the edge of an object that is lower than its surroundings, and across the edge of
/// one that is higher. So the two mix in parallel in the first case, and in series in the second, which leaves the edge
/// in its place to first order whatever the contrast. Otherwise they always mix in parallel.
[[nodiscard]] inline Mixture mix(double outside, double inside, double fraction, bool byRatio) {
    const double rest = 1 - fraction;
    if (!byRatio || inside <= outside) return {rest * outside + fraction * inside, inside - outside, fraction, rest};
    const double value = 1 / (rest / outside + fraction / inside);
    const double square = value * value;
    return {value, square * (1 / outside - 1 / inside), square * fraction / (inside * inside),
            square * rest / (outside * outside)};
}

} // namespace lenz
