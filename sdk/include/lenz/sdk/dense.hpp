#pragma once

#include <lenz/algebra.hpp>

#include <optional>

// Dense factorizations by LAPACK: threaded, and quicker to compile than Eigen's.

namespace lenz {

struct Eigensystem {
    Vector values; ///< Ascending.
    Matrix vectors;
};

/// Reads the lower triangle.
[[nodiscard]] Eigensystem symmetricEigensystem(Matrix matrix);

/// Of any square matrix, in no order.
[[nodiscard]] ComplexVector eigenvalues(Matrix matrix);

/// The solution of a square system for each column of `rightSides`. Throws Infeasible if it is singular.
[[nodiscard]] Matrix solveSquare(Matrix matrix, Matrix rightSides);
[[nodiscard]] ComplexMatrix solveSquareComplex(ComplexMatrix matrix, ComplexMatrix rightSides);

/// For a symmetric system, of which it reads the lower triangle. Absent unless that is positive definite.
[[nodiscard]] std::optional<Vector> solveDefinite(Matrix matrix, Vector rightSide);

/// matrix = left · diag(values) · rightᵀ, in its thin form.
struct SingularSystem {
    Matrix left;
    Vector values; ///< Descending.
    Matrix right;
};

[[nodiscard]] SingularSystem singularSystem(Matrix matrix);

/// The square upper triangle R of matrix = Q R. The matrix has at least as many rows as columns.
[[nodiscard]] Matrix triangularFactor(Matrix matrix);

} // namespace lenz
