#pragma once

#include <lenz/options.hpp>
#include <lenz/sparse.hpp>

namespace lenz {

template <class Scalar> class Factorization {
public:
    virtual ~Factorization() = default;

    /// One solution for each column. Safe to call concurrently.
    [[nodiscard]] virtual DenseMatrix<Scalar> solve(const DenseMatrix<Scalar>& rightSides) const = 0;
};

/// Solves sparse systems that are real, symmetric and positive definite, or complex and symmetric (not Hermitian).
template <class Scalar> class LinearSolver {
public:
    static constexpr std::string_view kind = std::is_same_v<Scalar, double> ? "real-solver" : "complex-solver";
    using Context = NoContext;

    virtual ~LinearSolver() = default;

    /// Reads the lower triangle of a compressed matrix, and reuses the ordering while the pattern stays the same.
    /// Throws Infeasible if the matrix is singular or, being real, indefinite. Safe to call concurrently.
    [[nodiscard]] virtual std::unique_ptr<Factorization<Scalar>> factorize(const Sparse<Scalar>& matrix) const = 0;
};

} // namespace lenz
