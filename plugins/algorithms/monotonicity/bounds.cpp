#include "bounds.hpp"

#include <lenz/sdk/parallel.hpp>

#include <algorithm>

namespace lenz::monotonicity {
namespace {

/// An error that shows in one matrix may be this many times larger in another.
constexpr double caution = 2;

} // namespace

TestMatrices::TestMatrices(const Pixels& pixels, const Estimator& estimator, const Vector& empty)
    : changes(pixels.count()) {
    parallelFor(pixels.count(), [&](Index k) {
        changes[k] = estimator.difference(pixels.residual(PixelSet::Unit(pixels.count(), k)) - empty);
    });
    for (const Matrix& change : changes) defect = std::max(defect, -leastEigenvalue(change));
}

Bounds boundInclusions(const Pixels& pixels, const Estimator& estimator, const TestMatrices& tests,
                       const Matrix& signal, double noise) {
    // The exclusion test: a pixel of V has no excess over the data.
    Vector excesses(pixels.count());
    for (Index k = 0; k < excesses.size(); ++k) excesses[k] = -leastEigenvalue(signal - tests.changes[k]);
    const auto survivors = [&](double tolerance) -> PixelSet { return (excesses.array() <= tolerance).cast<double>(); };
    // A set that holds V has no shortfall.
    const auto shortfall = [&](const PixelSet& set) {
        return -leastEigenvalue(estimator.difference(pixels.residual(set)));
    };

    double tolerance = std::max({noise, caution * tests.defect, -caution * leastEigenvalue(signal)});
    if (shortfall(survivors(tolerance)) > tolerance) {
        std::vector<double> levels(excesses.begin(), excesses.end());
        std::erase_if(levels, [&](double level) { return level <= tolerance; });
        levels.push_back(tolerance);
        std::ranges::sort(levels);
        const auto enough =
            std::ranges::partition_point(levels, [&](double level) { return shortfall(survivors(level)) > level; });
        // Just below that level, the survivors are those of the one before.
        const double before = shortfall(survivors(*std::prev(enough)));
        tolerance = caution * (enough == levels.end() ? before : std::min(before, *enough));
    }

    // The inclusion test: without a pixel that is not in V, the outer set still holds V.
    const double height = -leastEigenvalue(-signal);
    Bounds bounds{PixelSet::Zero(pixels.count()), survivors(tolerance), height > 0 ? height / tolerance : 0};
    if (bounds.signalToTolerance <= 1) return bounds;
    parallelFor(pixels.count(), [&](Index k) {
        if (bounds.outer[k] > 0 && shortfall(flipped(bounds.outer, k)) > tolerance) bounds.inner[k] = 1;
    });
    return bounds;
}

} // namespace lenz::monotonicity
