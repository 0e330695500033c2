#pragma once

#include <lenz/algebra.hpp>

namespace lenz::monotonicity {

/// What separates a set of pixels from the data: noise in each row, and pixels that an inclusion fills only in part.
/// The second is no noise. It lies along the pixels' own effects E, so the covariance is noise² I + partial² E Eᵀ.
class Errors {
public:
    /// `leastNoise` alone, if that explains `residual` within chance. Otherwise both parts, by maximum likelihood.
    /// `signal` is the norm of the empty set's residual, of which partial filling may explain only a little.
    Errors(const Matrix& effects, const Vector& residual, double leastNoise, double signal);

    /// Residuals, in columns, with independent errors of 1.
    [[nodiscard]] Matrix whiten(const Matrix& residuals) const;

    double noise;
    double partial = 0; ///< The standard deviation of the part of a pixel that is wrongly filled or empty.

private:
    Matrix modes_;
    Eigen::ArrayXd strengths_; ///< The squares of the effects' singular values.
};

} // namespace lenz::monotonicity
