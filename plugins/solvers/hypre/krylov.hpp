#pragma once

#include <lenz/solver.hpp>

#include <functional>

namespace lenz::hypre {

/// A real, symmetric and positive definite map that is near the matrix's inverse. It is called concurrently.
using Preconditioner = std::function<Vector(const Vector& residual)>;

/// When an iteration ends.
struct Stopping {
    /// The options "tolerance" and "iterations", with these defaults.
    [[nodiscard]] static std::vector<Option> options(double tolerance, int iterations);

    explicit Stopping(const Options& options);

    double tolerance; ///< Of the residual's norm, over that of the right side.
    int iterations;
};

/// Solves by preconditioned conjugate gradients. For a complex symmetric matrix it takes their unconjugated form, after
/// van der Vorst and Melissen, and preconditions the real and the imaginary part alike. A solve that breaks down or
/// does not converge throws Infeasible, with the cause.
template <class Scalar>
[[nodiscard]] std::unique_ptr<Factorization<Scalar>>
conjugateGradients(const Sparse<Scalar>& lower, Preconditioner preconditioner, const Stopping& stopping);

} // namespace lenz::hypre
