#pragma once

#include <lenz/problem.hpp>
#include <lenz/solver.hpp>

namespace lenz {

/// The metric M in which an iterative method measures a step, so that M⁻¹ turns a gradient into a direction.
///
/// It is the penalty's curvature, made definite. Without a penalty it is each sample's share of its field, so that
/// directions do not depend on the mesh.
class Preconditioner {
public:
    Preconditioner(const Layout& unknowns, const SparseMatrix& curvature, const LinearSolver<double>& solver);

    [[nodiscard]] const SparseMatrix& metric() const { return metric_; }

    /// M⁻¹ · gradient
    [[nodiscard]] Vector apply(const Vector& gradient) const;

private:
    SparseMatrix metric_;
    Vector diagonal_;
    std::unique_ptr<Factorization<double>> factors_; ///< Null if the metric is diagonal.
};

/// 1 for each unknown that may move against the gradient, and 0 for each that a bound holds.
[[nodiscard]] Vector freeToDescend(const Layout& layout, const Vector& unknowns, const Vector& gradient);

} // namespace lenz
