#pragma once

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/linear_fit.hpp>
#include <lenz/solver.hpp>

#include <optional>

namespace lenz {

/// Minimizes ½|A s + r|² + w (gᵀs + ½ sᵀH s) over the step s, for any weight w.
///
/// It works in data space: the only dense system is A H⁻¹ Aᵀ, which has the size of the fit's rows. That is
/// diagonalized once for all weights, when more than a step is first asked for, so one thread may use it at a time.
/// What H does not penalize is found exactly, by least squares: unknowns with no curvature, and the mean of each
/// connected group whose rows sum to zero.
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

    /// The weight that best predicts each datum from the others: generalized cross-validation. Absent if the score has
    /// no minimum, as where the data are so few that all of them say something.
    [[nodiscard]] std::optional<double> crossValidationWeight() const;

    /// The weight at which ln(penalty) against ln(misfit) bends most: the L-curve's corner. Absent if it has none.
    [[nodiscard]] std::optional<double> cornerWeight() const;

    /// The least and the greatest weight that are numerically sound.
    [[nodiscard]] std::pair<double, double> weightRange() const;

    /// The eigenvalues of A H⁻¹ Aᵀ, ascending: the squares of the generalized singular values.
    [[nodiscard]] const Vector& strengths() const { return spectrum().strengths; }
    /// Its eigenvectors, in columns.
    [[nodiscard]] const Matrix& modes() const;
    /// Of the residual at the penalty's minimum, in each mode.
    [[nodiscard]] const Vector& amplitudes() const { return spectrum().amplitudes; }
    /// For each mode, the step of least penalty that A maps to the mode times its strength.
    [[nodiscard]] Matrix images() const;

    /// The matrix G by which the step for this weight, which is above 0, changes with the residual: by −G Δr.
    [[nodiscard]] Matrix gain(double weight) const;

    /// The diagonals of (AᵀA + w H)⁻¹ AᵀA and of (AᵀA + w H)⁻¹, for w > 0. The second takes a solve for each unknown.
    [[nodiscard]] Vector resolution(double weight) const;
    [[nodiscard]] Vector variances(double weight) const;

private:
    struct Validation {
        double weight = 0;
        double left = 0; ///< The degrees of freedom that it leaves to the residual.
        bool interior = false;
    };

    struct Spectrum {
        FactoredEigensystem gram;
        Vector strengths;
        Vector amplitudes;
    };

    [[nodiscard]] const Spectrum& spectrum() const;
    /// (A H⁻¹ Aᵀ + w)⁻¹ times the residual.
    [[nodiscard]] Vector coefficients(double weight) const;
    /// H⁻¹ Aᵀ times what the unpenalized directions do not explain of each column.
    [[nodiscard]] Matrix spread(const Matrix& data) const;
    /// The best of `trials` weights.
    [[nodiscard]] Validation crossValidate(int trials) const;
    /// The variance of the residual's noise, from what is left at the weight that cross-validation picks.
    [[nodiscard]] double noiseVariance() const;

    const LinearFit& fit_;
    Matrix freeRange_; ///< An orthonormal basis of the data that the unpenalized directions can explain.
    Matrix freeSteps_; ///< The step that produces each of them.
    std::unique_ptr<Factorization<double>> inverse_; ///< Of H, with each floating group pinned.
    Vector priorStep_;                               ///< The step to the penalty's minimum.
    std::vector<Index> unpenalized_;                 ///< The unknowns with no curvature.
    Vector residual_;                                ///< At the penalty's minimum, outside the free range.
    mutable Matrix gram_;                            ///< The lower triangle of A H⁻¹ Aᵀ, until there is a spectrum.
    mutable std::optional<Spectrum> spectrum_;
    mutable std::optional<Matrix> modes_;
};

} // namespace lenz
