#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz {
namespace {

std::size_t imageBlockOf(const Problem& problem) {
    if (const std::optional<std::size_t> block = imageBlock(problem)) return *block;
    throw Unsupported("it needs an image, and the model has only plain values.");
}

class Threshold final : public Algorithm {
public:
    Threshold(const Options& options, const Context& context)
        : block_(imageBlockOf(context.problem)), fraction_(options["fraction"].number()),
          weakest_(options["weakest"].number()), minimum_(options["minimum"].number()) {
        if (!context.problem.startsFromMethod()) throw Unsupported("it needs \"start\" to name an earlier method.");
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Block& block = problem.unknowns().blocks()[block_];
        const Vector& weights = block.field->weights;
        Vector unknowns = problem.start();
        auto image = problem.unknowns().part(unknowns, block_);

        // Contrast is measured from the median, so that a drift of the whole background is no object.
        Vector contrast = image - block.start;
        const double level = weightedQuantile(contrast, weights, 0.5);
        contrast.array() -= level;
        const double lowPeak = -weightedQuantile(contrast, weights, outliers);
        const double highPeak = weightedQuantile(contrast, weights, 1 - outliers);
        const auto cut = [&](double peak) {
            return std::max(minimum_, fraction_ * std::max(peak, weakest_ * std::max(lowPeak, highPeak)));
        };

        std::vector<Label> labels(contrast.size(), Label::Background);
        image = block.start.array() + level;
        for (const auto& [label, sign, peak] :
             {std::tuple(Label::Lower, -1.0, lowPeak), {Label::Higher, 1.0, highPeak}}) {
            const Vector inside = (sign * contrast.array() > cut(peak)).select(weights, 0);
            const double mean = inside.dot(contrast) / inside.sum();
            for (Index i = 0; i < inside.size(); ++i) {
                if (inside[i] == 0) continue;
                labels[i] = label;
                image[i] += mean;
            }
        }
        const Iterate result = problem.evaluate(clampToBounds(problem, unknowns));
        monitor.record(result);
        return {.status = Status::Converged,
                .reason = "the image is classified",
                .best = result,
                .labels = std::move(labels)};
    }

private:
    /// The part of the domain that may exceed a peak: single cells beside a sensor do not set it.
    static constexpr double outliers = 0.002;

    std::size_t block_;
    double fraction_;
    double weakest_;
    double minimum_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, Threshold>(
        "threshold", "Labels an earlier method's image as background, lower or higher.",
        {option::number("fraction", "", "Cut each sign at this fraction of its peak.").between(0, 1).byDefault(0.45),
         option::number("weakest", "", "A sign's peak counts as at least this fraction of the other's.")
             .between(0, 1)
             .byDefault(0.7),
         option::number("minimum", "", "The least contrast of an object, in the unknowns: 0.05 is about 5%.")
             .atLeast(0)
             .byDefault(0.05)});
}

} // namespace lenz
