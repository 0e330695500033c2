#pragma once

#include <lenz/algebra.hpp>

namespace lenz {

/// Minimize ½|matrix · s + residual|² over the steps s with lower ≤ s ≤ upper. The bounds allow s = 0.
struct BoundedLeastSquares {
    Matrix matrix;
    Vector residual;
    Vector lower;
    Vector upper;

    /// How far a step lowers the objective.
    [[nodiscard]] double gain(const Vector& step) const;

    /// The exact minimizer of the objective plus ½ damping |s|², for a damping above 0.
    [[nodiscard]] Vector solve(double damping) const;
};

} // namespace lenz
