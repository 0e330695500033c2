#pragma once

#include "bounded_least_squares.hpp"

#include <lenz/problem.hpp>

namespace lenz {

/// A problem's objective near an iterate, as linear least squares in the step. A penalty contributes further rows.
class Linearization {
public:
    struct Step {
        Vector change;
        double gain; ///< How far the objective should fall.
    };

    Linearization(const Problem& problem, const Iterate& at, double weight);

    /// The best step within the bounds. `damping` is relative to the curvature of the best determined unknown.
    [[nodiscard]] Step step(double damping) const;

    /// F with F Fᵀ = (JᵀJ + weight · H)⁻¹, whatever the bounds, except that an unknown between equal bounds is exact.
    /// Unknown noise is estimated from the residual; F is empty if the fit leaves no degree of freedom for that.
    [[nodiscard]] Matrix covarianceFactor() const;

private:
    void appendPenalty(const Penalty& penalty, double weight);

    const Problem& problem_;
    std::shared_ptr<const Jacobian> jacobian_;
    double chi2_;
    BoundedLeastSquares system_;
    double curvature_ = 0;
};

} // namespace lenz
