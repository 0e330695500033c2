#include "seed.hpp"

#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/phases.hpp>

#include <algorithm>

namespace lenz::level_set {
namespace {

/// A contrast that is no more than rounding.
constexpr double blank = 1e-6;

Vector contrastsIn(const Domain& domain, Vector image) {
    for (Index i = 0; i < image.size(); ++i) {
        const double background = domain.image.start[i];
        // A linear method may have left values that have no logarithm.
        const double value = actsByRatio(domain.image) ? std::max(image[i], 1e-3 * background) : image[i];
        image[i] = domain.contrast(value, background);
    }
    return image;
}

} // namespace

Partition seed(const Domain& domain, const Vector& image, std::vector<double> values, bool fitsValues) {
    constexpr double ringing = 0.7;   // A sign's peak counts as at least this part of the other's.
    constexpr double sharpened = 1.4; // A bell's integral is that of its part above half the peak, at this height.
    const Vector contrasts = contrastsIn(domain, image);
    const ContrastRange range = contrastRange(contrasts, domain.image.field->weights);
    Partition partition{.drift = domain.drifts ? range.median : 0};
    const double surroundings = domain.surroundings(partition);
    const auto ownPeak = [&](double sign) {
        return sign * (range.median - partition.drift) + (sign < 0 ? range.below : range.above);
    };
    const auto peakOf = [&](double sign) { return std::max({ownPeak(sign), ringing * ownPeak(-sign), blank}); };

    if (values.empty()) {
        for (const double sign : {-1, 1}) {
            const double contrast =
                std::min(peakOf(sign) > blank ? sharpened * peakOf(sign) : 1, domain.room(surroundings, sign));
            if (contrast > blank) values.push_back(domain.shifted(surroundings, sign * contrast));
        }
    }
    const auto contrastOf = [&](double value) { return domain.contrast(value, surroundings); };
    std::ranges::stable_sort(values, {}, [&](double value) { return std::abs(contrastOf(value)); });
    const Vector atNodes = domain.atNodes(contrasts).array() - partition.drift;
    for (const double value : values) {
        const double own = contrastOf(value);
        const double sign = std::copysign(1.0, own);
        // The stronger of two phases on one side begins at the peak alone.
        const bool second = value != values.front() && own * contrastOf(values.front()) > 0;
        const Vector levels = (second ? 0.85 : 0.5) * peakOf(sign) - sign * atNodes.array();
        partition.phases.push_back(
            {domain.extent / peakOf(sign) * levels, value, fitsValues ? std::optional(std::abs(own)) : std::nullopt});
    }
    return partition;
}

} // namespace lenz::level_set
