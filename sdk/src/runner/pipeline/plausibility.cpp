#include "plausibility.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

namespace lenz {

void checkErrorLevel(const Dataset& data) {
    if (data.errors.size() == 0) return;
    const double least = (data.errors.real().array() / data.values.array().abs()).minCoeff<Eigen::PropagateNumbers>();
    if (!std::isfinite(least) || least < 0.5) return;
    logWarning(fmt::format("{}: each error is at least {:.0f}% of its value, so the results will show little. A "
                           "relative error is a fraction: 0.03 for 3%.",
                           data.source, 100 * least));
}

void checkSameUnit(const Dataset& data, const Dataset& reference) {
    constexpr double suspect = 100;
    const ComplexVector first = data.values;
    const ComplexVector second = reference.values;
    const double ratio = first.norm() / second.norm();
    const bool alike = std::abs(first.normalized().dot(second.normalized())) > 0.9;
    if (!alike || (ratio < suspect && ratio > 1 / suspect)) return;
    logWarning(
        fmt::format("{} is {:.3g} times its reference, {}. Check their units.", data.source, ratio, reference.source));
}

void checkBackground(const ComplexVector& predicted, const Dataset& reference) {
    const double ratio = reference.values.norm() / predicted.norm();
    if (!std::isfinite(ratio) || (ratio > 0.5 && ratio < 2)) return;
    logWarning(fmt::format(
        "{} is {:.3g} times what the model gives for its background, so changes will be out of scale. Correct the "
        "model's materials, or start from a method with \"fit\": \"reference\", or set data.change to \"ratio\".",
        reference.source, ratio));
}

void checkCalibration(const Dataset& low, const Dataset& high) {
    const Eigen::ArrayXd span = (high.values - low.values).cwiseAbs();
    const bool noisy = low.errors.size() > 0 && high.errors.size() > 0 &&
                       (span <= 3 * (low.errors.real() + high.errors.real()).array()).all();
    if (noisy || span.isZero(0)) {
        throw InputError(fmt::format("{}: the high reference equals the low one, {}{}. They must be measured on "
                                     "different contents.",
                                     high.source, low.source, span.isZero(0) ? "" : ", within their errors"));
    }
    if (Index row = 0; span.minCoeff(&row) == 0)
        throw high.error(row, "", "the high reference equals the low one here, so the channel cannot be normalized.");
}

void checkOrder(const ComplexVector& predicted, const Dataset& low, const Dataset& high) {
    if (predicted.dot(ComplexVector(high.values - low.values)).real() >= 0) return;
    logWarning(fmt::format("{} and {} seem to be swapped: they differ in the opposite way to the model's low and high "
                           "states.",
                           low.source, high.source));
}

void checkFit(const MethodResult& method, bool noiseKnown, bool robust) {
    // A change without errors may rightly be all noise.
    if (method.fitsChange && !noiseKnown) return;
    if (method.status == Status::Failed || method.history.empty() || !method.labels.empty()) return;
    const bool improved = method.chi2 < 0.2 * method.history.front().chi2;
    if (method.chi2 < 10 || (improved && (method.chi2 < 1e4 || !noiseKnown))) return;
    const DataFit& fit = method.fit;
    const Index explained = ((fit.predicted - fit.measured).array().abs() < 3 * fit.errors.array()).count();
    if (robust && 2 * explained > fit.measured.size()) return;
    // A model that cannot turn its sign does best by predicting nothing.
    const bool vanishes = !method.fitsChange && fit.predicted.norm() < 1e-3 * fit.measured.norm();
    const bool opposite = vanishes || fit.measured.normalized().dot(fit.predicted.normalized()) < -0.5;
    logWarning(fmt::format("\"{}\" does not explain the data: chi2 went from {:.4g} to {:.4g}. {}", method.name,
                           method.history.front().chi2, method.chi2,
                           opposite ? "They seem to have the opposite sign to the model's."
                                    : "Check the model and the errors, or try another start or method."));
}

} // namespace lenz
