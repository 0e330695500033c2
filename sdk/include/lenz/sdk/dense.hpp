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

/// The same, with the eigenvectors left as two factors, Q Z. Their product would take two thirds as long again.
class FactoredEigensystem {
public:
    /// Reads the lower triangle.
    explicit FactoredEigensystem(Matrix matrix);

    /// Ascending.
    [[nodiscard]] const Vector& values() const { return values_; }
    [[nodiscard]] Matrix vectors() const { return reflect('N', tridiagonalVectors_); }
    /// The parts of a vector along the eigenvectors, and the vector that has these parts.
    [[nodiscard]] Vector analyze(const Vector& vector) const;
    [[nodiscard]] Vector synthesize(const Vector& parts) const;

private:
    /// Times Q or, for 'T', its transpose.
    [[nodiscard]] Matrix reflect(char form, Matrix columns) const;

    Matrix reflectors_;
    Vector scales_;
    Vector values_;
    Matrix tridiagonalVectors_;
};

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
