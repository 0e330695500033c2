#include <lenz/sdk/regularized_system.hpp>

#include <algorithm>

namespace lenz {

std::pair<double, double> RegularizedSystem::weightRange() const {
    // Clamped, so that weights can be multiplied and doubled however blind or wild the Jacobian is.
    const double strongest = strengths().maxCoeff() > 0 ? std::clamp(strengths().maxCoeff(), 1e-100, 1e100) : 1;
    return {1e-12 * strongest, 1e3 * strongest};
}

double RegularizedSystem::weightFor(double goal) const {
    auto [low, high] = weightRange();
    while (high > low * (1 + 1e-9)) {
        const double middle = std::sqrt(low * high);
        (misfit(middle) > goal ? high : low) = middle;
    }
    return low;
}

double RegularizedSystem::discrepancyWeight() const {
    constexpr double flattest = 0.2; // At this slope of ln(misfit) by ln(weight), a tenfold weight adds 60%.
    constexpr double stride = 1.02;
    const double variance = std::max(1.0, noiseVariance());
    const auto count = static_cast<double>(fit_.count);
    double weight = weightFor(variance * count);
    // What three standard deviations of chance do not explain.
    const double excess = variance - 1 - 3 * std::sqrt(2 / count);
    if (excess <= 0) return weight;

    const auto slope = [&](double at) { return std::log(misfit(stride * at) / misfit(at)) / std::log(stride); };
    const double highest = weightRange().second;
    double steepest = 0;
    for (int doublings = 0; std::ldexp(weight, doublings) < highest; ++doublings) {
        steepest = std::max(steepest, slope(std::ldexp(weight, doublings)));
    }
    // The tail grows in with the excess of scatter, and never takes in the slope of a weak signal.
    const double flat = std::min({flattest, excess, steepest / 2});
    while (weight < highest && slope(weight) < flat) weight *= stride;
    return weight;
}

double RegularizedSystem::noiseVariance() const {
    const Validation best = crossValidate(60);
    if (best.left == 0) return 0;
    const double variance = misfit(best.weight) / best.left;
    // Few data may leave signal in their weakest modes. Unlike scatter, that is fitted at little further penalty.
    const auto count = static_cast<double>(fit_.count);
    const auto penalty = [&](double weight) {
        return (strengths().array() * (amplitudes().array() / (strengths().array() + weight)).square()).sum();
    };
    const double close = weightFor(count);
    const double affordable = std::min(4.0, std::sqrt(variance)) * penalty(weightFor(variance * count));
    return misfit(close) <= count && penalty(close) <= affordable ? 1 : variance;
}

RegularizedSystem::Validation RegularizedSystem::crossValidate(int trials) const {
    const auto [low, high] = weightRange();
    const auto count = static_cast<double>(fit_.count);
    double bestScore = std::numeric_limits<double>::infinity();
    double firstScore = bestScore;
    Validation best;
    for (int i = 0; i <= trials; ++i) {
        const double weight = low * std::pow(high / low, static_cast<double>(i) / trials);
        const double fitted = (strengths().array() / (strengths().array() + weight)).sum();
        const double left = count - static_cast<double>(freeRange_.cols()) - fitted;
        const double score = misfit(weight) / (left * left);
        if (left < 1 || score >= bestScore) continue;
        if (std::isinf(firstScore)) firstScore = score;
        bestScore = score;
        best = {weight, left, score < firstScore};
    }
    return best;
}

std::optional<double> RegularizedSystem::crossValidationWeight() const {
    const Validation best = crossValidate(1000);
    return best.interior ? std::optional(best.weight) : std::nullopt;
}

/// With the misfit ρ and the penalty η, ρ′ = −w η′, so the curve's slope is −q with q = ρ / (w η). The corner is where
/// it turns from steep to flat.
std::optional<double> RegularizedSystem::cornerWeight() const {
    constexpr int trials = 1000;
    const auto [low, high] = weightRange();
    const Eigen::ArrayXd energies = strengths().array() * amplitudes().array().square();
    std::optional<double> corner;
    double sharpest = 0;
    double steepest = 0;
    for (int i = 0; i <= trials; ++i) {
        const double weight = low * std::pow(high / low, static_cast<double>(i) / trials);
        const Eigen::ArrayXd stiffness = strengths().array() + weight;
        const double penalty = (energies / stiffness.square()).sum();
        const double fall = 2 * weight * (energies / stiffness.cube()).sum() / penalty; // −d ln η / d ln w
        const double slope = misfit(weight) / (weight * penalty);
        const double bend = slope * (slope * (1 - fall) / fall - 1) / std::pow(1 + slope * slope, 1.5);
        steepest = std::max(steepest, slope);
        if (steepest < 1 || !(bend > sharpest)) continue;
        sharpest = bend;
        corner = weight;
    }
    return corner;
}

} // namespace lenz
