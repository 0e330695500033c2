#include <lenz/loss.hpp>
#include <lenz/plugin.hpp>

namespace lenz {
namespace {

/// r² up to the threshold k, and 2k|r| − k² beyond it.
class Huber final : public Loss {
public:
    explicit Huber(const Options& options) : threshold_(options["threshold"].number()) {}

    Cost evaluate(double residual) const override {
        const double size = std::abs(residual);
        if (size <= threshold_) return {size * size, 1};
        return {threshold_ * (2 * size - threshold_), threshold_ / size};
    }

private:
    double threshold_;
};

/// k² ln(1 + r²/k²)
class Cauchy final : public Loss {
public:
    explicit Cauchy(const Options& options) : threshold_(options["threshold"].number()) {}

    Cost evaluate(double residual) const override {
        const double excess = std::pow(residual / threshold_, 2);
        return {threshold_ * threshold_ * std::log1p(excess), 1 / (1 + excess)};
    }

private:
    double threshold_;
};

/// The defaults keep 95% of the efficiency of least squares where the noise is Gaussian.
Option thresholdOption(double fallback) {
    return option::number("threshold", "", "The residual, in errors, beyond which a datum counts less.")
        .positive()
        .byDefault(fallback);
}

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Loss, Huber>("huber", "Limits the pull of outliers.", {thresholdOption(1.345)});
    registrar.add<Loss, Cauchy>("cauchy", "All but ignores gross outliers. It may have local minima.",
                                {thresholdOption(2.385)});
}

} // namespace lenz
