#pragma once

#include <lenz/sdk/linear_fit.hpp>
#include <lenz/solver.hpp>

namespace lenz {

/// Minimizes ½|A s + r|² + w (gᵀs + ½ sᵀH s) over the step s, for any weight w.
///
/// It works in data space: the only dense system is A H⁻¹ Aᵀ, which has the size of the fit's rows, and is diagonalized
/// once for all weights. What H does not penalize is found exactly, by least squares: unknowns with no curvature, and
/// the mean of each connected group whose rows sum to zero.
class RegularizedSystem {
public:
    /// The fit must outlive the system.
    RegularizedSystem(const LinearFit& fit, const SparseMatrix& curvature, const Vector& gradient,
                      const LinearSolver<double>& solver);

    [[nodiscard]] Vector step(double weight) const;

    /// |A s + r|² at the step for this weight. It grows with the weight.
    [[nodiscard]] double misfit(double weight) const;

    /// The weight at which the misfit is `goal`, or the nearest that is numerically sound.
    [[nodiscard]] double weightFor(double goal) const;

    /// The weight at which the misfit is at the noise level: the discrepancy principle. Data that scatter more than
    /// their errors say cannot reach that level. It is then raised to their scatter, and the weight is kept off the
    /// flat tail of the misfit's curve, where only errors of the model are fitted.
    [[nodiscard]] double discrepancyWeight() const;

private:
    /// The variance of the residual's noise, from what is left at the weight that cross-validation picks.
    [[nodiscard]] double noiseVariance() const;
    [[nodiscard]] std::pair<double, double> weightRange() const;

    const LinearFit& fit_;
    Matrix freeRange_; ///< An orthonormal basis of the data that the unpenalized directions can explain.
    Matrix freeSteps_; ///< The step that produces each of them.
    Vector priorStep_; ///< The step to the penalty's minimum.
    Matrix spread_;    ///< H⁻¹ Aᵀ
    Matrix modes_;
    Vector strengths_;
    Vector amplitudes_; ///< Of the residual in each mode.
};

} // namespace lenz
