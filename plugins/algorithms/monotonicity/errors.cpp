#include "errors.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/statistics.hpp>

namespace lenz::monotonicity {

Errors::Errors(const Matrix& effects, const Vector& residual, double leastNoise, double signal)
    : noise(leastNoise), modes_(residual.size(), 0) {
    constexpr double rounded = 0.29; // The standard deviation of a fraction's rounding.
    constexpr int steps = 40;
    const auto count = static_cast<double>(residual.size());
    const double scatter = residual.norm() / std::sqrt(count);
    if (scatter * scatter <= noise * noise * (1 + 3 * std::sqrt(2 / count))) return;

    const SingularSystem system = singularSystem(effects);
    modes_ = system.left;
    strengths_ = system.values.array().square();
    const Eigen::ArrayXd along = Vector(modes_.transpose() * residual).array().square();
    const double beside = std::max(0.0, residual.squaredNorm() - along.sum());
    const double most = std::min(rounded, signal / 4 / effects.norm());
    double least = std::numeric_limits<double>::infinity();
    for (int i = 0; i <= steps; ++i) {
        const double white = leastNoise * std::pow(scatter / leastNoise, static_cast<double>(i) / steps);
        for (int j = 0; j <= steps; ++j) {
            const double part = most * std::exp2(-j / 4.0);
            const Eigen::ArrayXd ratios = 1 + strengths_ * std::pow(part / white, 2);
            const double deviance =
                2 * count * std::log(white) + ratios.log().sum() + (beside + (along / ratios).sum()) / (white * white);
            if (deviance < least) std::tie(least, noise, partial) = std::tie(deviance, white, part);
        }
    }
    // Pixels interact, and so reach modes in which their own effects are weak. Those deserve no more trust than this.
    constexpr double interaction = 0.4;
    const double typical = weightedQuantile(effects.colwise().norm(), Vector::Ones(effects.cols()), 0.5);
    noise = std::max(noise, interaction * partial * typical);
}

Matrix Errors::whiten(const Matrix& residuals) const {
    const Vector removed = 1 - (1 + strengths_ * std::pow(partial / noise, 2)).rsqrt();
    return (residuals - modes_ * Matrix(removed.asDiagonal() * Matrix(modes_.transpose() * residuals))) / noise;
}

} // namespace lenz::monotonicity
