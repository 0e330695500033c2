#include "linearization.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/linear_fit.hpp>

namespace lenz {

Linearization::Linearization(const Problem& problem, const Iterate& at, double weight)
    : problem_(problem), jacobian_(problem.linearize(at)), chi2_(at.chi2) {
    LinearFit fit(*jacobian_, at.residual);
    system_ = {std::move(fit.matrix), std::move(fit.residual), problem.unknowns().lower() - at.unknowns,
               problem.unknowns().upper() - at.unknowns};
    if (weight > 0) appendPenalty(problem.penalty(at.unknowns), weight);
    for (Index j = 0; j < system_.matrix.cols(); ++j) {
        if (system_.lower[j] == system_.upper[j]) system_.matrix.col(j).setZero();
        curvature_ = std::max(curvature_, system_.matrix.col(j).squaredNorm());
    }
    if (curvature_ == 0) curvature_ = 1;
}

/// With H = Σ λ v vᵀ, the penalty gᵀs + ½ sᵀH s is ½ Σ (√λ vᵀs + vᵀg / √λ)² less a constant. A trace of curvature in
/// the null space of H keeps that true for any g.
void Linearization::appendPenalty(const Penalty& penalty, double weight) {
    const Eigensystem modes = symmetricEigensystem(Matrix(penalty.curvature));
    const Index size = modes.values.size();
    const Index first = system_.matrix.rows();
    const double trace = std::max(1e-14 * modes.values[size - 1], std::numeric_limits<double>::min());
    system_.matrix.conservativeResize(first + size, size);
    system_.residual.conservativeResize(first + size);
    for (Index i = 0; i < size; ++i) {
        const double root = std::sqrt(weight * std::max(modes.values[i], trace));
        system_.matrix.row(first + i) = root * modes.vectors.col(i);
        system_.residual[first + i] = root > 0 ? weight * modes.vectors.col(i).dot(penalty.gradient) / root : 0;
    }
}

Linearization::Step Linearization::step(double damping) const {
    const Vector change = system_.solve(damping * curvature_);
    return {change, system_.gain(change)};
}

Matrix Linearization::covarianceFactor() const {
    // A trace of damping gives what the data do not determine a huge error in place of an infinite one.
    const Index size = system_.matrix.cols();
    Matrix damped = Matrix::Zero(system_.matrix.rows() + size, size);
    damped.topRows(system_.matrix.rows()) = system_.matrix;
    damped.bottomRows(size).diagonal().setConstant(1e-12 * std::sqrt(curvature_));
    Matrix factor = Matrix::Identity(size, size);
    triangularFactor(std::move(damped)).triangularView<Eigen::Upper>().solveInPlace(factor);
    for (Index i = 0; i < size; ++i) {
        if (system_.lower[i] == system_.upper[i]) factor.row(i).setZero();
    }
    if (problem_.noiseKnown()) return factor;

    // |J F|² is the trace of the hat matrix: the number of unknowns that the data, and no prior, determine.
    const auto count = static_cast<double>(problem_.dataCount());
    const double freedom = count - Matrix(jacobian_->dense().topRows(problem_.dataCount()) * factor).squaredNorm();
    return freedom > 0.5 ? Matrix(std::sqrt(count * chi2_ / freedom) * factor) : Matrix();
}

} // namespace lenz
