#pragma once

#include <lenz/parameters.hpp>

#include <fmt/core.h>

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

/// The logarithm of a ratio if the block acts by ratios, and otherwise a difference in units of the block's scale.
[[nodiscard]] inline double contrastOf(const Block& block, double value, double reference) {
    return actsByRatio(block) ? std::log(std::max(value, 0.0) / reference) : (value - reference) / block.scale;
}

/// The value that has this contrast.
[[nodiscard]] inline double withContrast(const Block& block, double reference, double contrast) {
    return actsByRatio(block) ? reference * std::exp(contrast) : reference + contrast * block.scale;
}

/// The derivative of a value by its contrast.
[[nodiscard]] inline double contrastSlope(const Block& block, double value) {
    return actsByRatio(block) ? value : block.scale;
}

/// The number of an option that all of a block may take. Throws InputError if the bounds forbid it.
[[nodiscard]] inline double valueWithinBounds(const Options& option, const Block& block) {
    const double value = option.number();
    if (value >= block.lower.maxCoeff() && value <= block.upper.minCoeff()) return value;
    throw option.error(fmt::format("is {}, but \"{}\" is bounded by {} and {}.", value, block.name,
                                   block.lower.maxCoeff(), block.upper.minCoeff()));
}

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
