#include "image.hpp"

#include <lenz/sdk/phases.hpp>
#include <lenz/sdk/statistics.hpp>

namespace lenz::report {

Colour ColourScale::colour(double value) const {
    const double position = value <= scale.low ? 0 : value >= scale.high ? 1 : scale.position(value);
    return diverging ? divergingColour(position) : sequentialColour(position);
}

Colour ColourScale::colourOfSample(const Vector& values, Index sample) const {
    const Colour full = colour(values[sample]);
    const double opacity = opacities.size() > 0 ? opacities[sample] : 1;
    return {std::lerp(paper.red, full.red, opacity), std::lerp(paper.green, full.green, opacity),
            std::lerp(paper.blue, full.blue, opacity)};
}

Pen ColourScale::truthPen() const { return diverging ? Pen{ink, 0.9} : Pen{paletteColour(1), 1.1}; }

ColourScale ColourScale::fadedBy(const State& state, const Field& field) const {
    // Colours are full down to a part of the coverage near the sensors, and fade over the next powers of ten.
    constexpr double nearSensors = 0.95; // A quantile.
    constexpr double fullAbove = 0.03;
    constexpr double decades = 1.5;
    constexpr double faintest = 0.12;
    ColourScale faded = *this;
    for (const Map& map : state.maps) {
        const double full = fullAbove * weightedQuantile(map.values, map.field->weights, nearSensors);
        if (!map.fades || map.field.get() != &field || full <= 0) continue;
        faded.opacities = (1 + (map.values.array().max(0) / full).log10() / decades).max(faintest).min(1);
    }
    return faded;
}

ColourScale sharedScale(const Results& results, const std::string& name) {
    constexpr double outliers = 0.002; // The part of an image that may lie beyond each end.
    constexpr double widestRatio = 30; // On a logarithmic scale: metal or air would otherwise bleach the rest.
    ColourScale colours{{{}, std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()}};
    Scale& scale = colours.scale;
    double centre = 0;
    const auto include = [&](const State& state, const MethodResult* method) {
        for (std::size_t b = 0; state.parameters.size() > 0 && b < state.layout.blocks().size(); ++b) {
            const Block& block = state.layout.blocks()[b];
            if (block.name != name || !block.field) continue;
            const auto quantile = [&](const Vector& all, double fraction) {
                return weightedQuantile(state.layout.part(all, b), block.field->weights, fraction);
            };
            scale = {{name, block.unit, actsByRatio(block)},
                     std::min(scale.low, quantile(state.parameters, outliers)),
                     std::max(scale.high, quantile(state.parameters, 1 - outliers))};
            const bool change = method != nullptr && method->fitsChange;
            if (change || !colours.diverging) centre = quantile(change ? method->background : state.parameters, 0.5);
            colours.diverging = colours.diverging || change;
        }
    };
    for (const MethodResult& method : results.methods) include(method.state, &method);
    const Scale found = scale;
    if (results.truth) include(*results.truth, nullptr);

    scale.axis.logarithmic = scale.axis.logarithmic && scale.low > 0;
    if (scale.axis.logarithmic) {
        scale.low = std::max(scale.low, centre / widestRatio);
        scale.high = std::min(scale.high, centre * widestRatio);
    } else if (const double span = found.high - found.low; span > 1e-3 * (scale.high - scale.low)) {
        // The truth may only double the range, or a faint image would not show.
        scale.low = std::max(scale.low, found.low - span);
        scale.high = std::min(scale.high, found.high + span);
    }
    if (colours.diverging && scale.low < scale.high) {
        const double middle = scale.position(centre);
        const double reach = std::max(middle, 1 - middle);
        scale = {scale.axis, scale.valueAt(middle - reach), scale.valueAt(middle + reach)};
    }
    scale = scale.padded(0);
    return colours;
}

ColourScale ownScale(const Map& map) {
    constexpr double outliers = 0.01; // Sensitivities peak sharply at the sensors.
    const bool fitsBar = map.name.size() <= 20;
    Scale scale{{fitsBar ? map.name : "value", map.unit},
                weightedQuantile(map.values, map.field->weights, outliers),
                weightedQuantile(map.values, map.field->weights, 1 - outliers)};
    if (map.values.isZero(0)) return {{scale.axis, 0, 1}};
    const bool diverging = scale.low < 0;
    if (diverging) {
        scale.high = std::max(scale.high, -scale.low);
        scale.low = -scale.high;
    }
    scale.axis.logarithmic = scale.low > 0 && scale.high > 100 * scale.low;
    return {scale.padded(0), diverging};
}

} // namespace lenz::report
