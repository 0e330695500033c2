#pragma once

#include <lenz/monotone.hpp>

#include <optional>

namespace lenz::monotonicity {

/// Recovers the transfer matrix from a residual by least squares, so that repeated and reciprocal data all count.
class Estimator {
public:
    /// Throws Unsupported if the data do not determine all of it. `sign` is −1 for inclusions below the background, so
    /// that the matrices that it gives always grow with them.
    Estimator(const TransferMatrix& transfer, double sign);

    /// The predicted matrix less the measured one.
    [[nodiscard]] Matrix difference(const Vector& residual) const;

    /// The standard deviation of a residual's rows, from the part that no symmetric matrix explains. Absent if the data
    /// hardly repeat each other.
    [[nodiscard]] std::optional<double> scatter(const Vector& residual) const;

    /// The spectral norm that noise of 1 in each row adds to the matrix, at most, in 99 of 100 draws.
    [[nodiscard]] double noiseNorm() const;

private:
    [[nodiscard]] Matrix matrixOf(const Vector& entries) const;

    Index order_;
    Vector used_;      ///< 1 for each row that says something about the matrix.
    Matrix range_;     ///< An orthonormal basis of the residuals that a matrix explains.
    Matrix toEntries_; ///< From the coordinates in that basis.
};

[[nodiscard]] double leastEigenvalue(const Matrix& symmetric);

} // namespace lenz::monotonicity
