#pragma once

#include <lenz/regularizer.hpp>

// Parts from which regularizers are made.

namespace lenz {

/// ½ xᵀ H x
[[nodiscard]] Penalty quadraticPenalty(const SparseMatrix& curvature, ConstVectorView deviation);

/// Each sample's part of the whole field; equal parts for plain values.
[[nodiscard]] Vector shares(const Block& block);

/// Throws Unsupported for plain values.
[[nodiscard]] const Field& fieldOf(const Block& block);

/// The matrix of Σ strength · (x_first − x_second)² over a field's links.
[[nodiscard]] SparseMatrix linkMatrix(const Field& field, const Vector& strengths);

/// The matrix of ∫ |∇x|², from two-point differences.
[[nodiscard]] SparseMatrix gradientMatrix(const Field& field);

} // namespace lenz
