#pragma once

#include <lenz/algebra.hpp>

#include <Eigen/SparseCore>

#include <vector>

namespace lenz {

template <class Scalar> using Sparse = Eigen::SparseMatrix<Scalar>;
using SparseMatrix = Sparse<double>;
using Entries = std::vector<Eigen::Triplet<double, Index>>;

/// Entries at the same position add up.
[[nodiscard]] SparseMatrix sparseMatrix(Index rows, Index columns, const Entries& entries);
[[nodiscard]] SparseMatrix sparseDiagonal(ConstVectorView diagonal);

/// Multiplies stacked data by `factors`, of which only the real parts count unless the data are complex.
[[nodiscard]] SparseMatrix stackedDiagonal(const ComplexVector& factors, bool complex);

/// Appends the entries of `block`, with its first row and column placed at (`row`, `column`).
void appendBlock(Entries& entries, const SparseMatrix& block, Index row, Index column);

} // namespace lenz
