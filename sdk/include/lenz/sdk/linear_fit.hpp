#pragma once

#include <lenz/problem.hpp>

namespace lenz {

/// The linearized misfit |J s + r|² = |matrix · s + residual|² + floor, in as few rows as are known to suffice.
struct LinearFit {
    LinearFit() = default;
    LinearFit(const Jacobian& jacobian, const Vector& fullResidual);

    /// The matrix that makes a fit's `residual` of the full one.
    [[nodiscard]] static Matrix reduction(const Jacobian& jacobian);

    [[nodiscard]] double misfit(const Vector& step) const { return (matrix * step + residual).squaredNorm() + floor; }

    Matrix matrix;
    Vector residual;
    double floor = 0; ///< What no step can change.
    Index count = 0;  ///< The rows of J.
};

/// For the constructor of an algorithm that forms the dense Jacobian: throws Unsupported if that cannot fit.
void requireDenseJacobian(const Problem& problem);

} // namespace lenz
