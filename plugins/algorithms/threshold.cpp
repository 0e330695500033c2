#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/objects.hpp>

#include <map>

namespace lenz {
namespace {

/// The physical value at each sample of the unknowns' field, which may be coarser than the image.
Vector valuesAt(const Field& field, const ImageProblem& imaging, const Vector& parameters) {
    const Vector image = imaging.imageIn(parameters);
    std::map<int, double> byCell;
    for (Index i = 0; i < image.size(); ++i) byCell[imaging.image().field->cells[i]] = image[i];
    Vector values(field.weights.size());
    for (Index i = 0; i < values.size(); ++i) values[i] = byCell.at(field.cells[i]);
    return values;
}

class Threshold final : public Algorithm {
public:
    Threshold(const Options& options, const Context& context)
        : block_(FieldImage(context.problem).block), fraction_(options["fraction"].number()),
          weakest_(options["weakest"].number()), minimum_(options["minimum"].number()) {
        if (!context.problem.startsFromMethod()) throw Unsupported("it needs \"start\" to name an earlier method.");
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Block& block = problem.unknowns().blocks()[block_];
        const Vector& weights = block.field->weights;
        Vector unknowns = problem.start();
        auto image = problem.unknowns().part(unknowns, block_);

        Vector contrast = image - block.start;
        const auto [level, lowPeak, highPeak] = contrastRange(contrast, weights);
        contrast.array() -= level;
        const auto cut = [&, strongest = std::max(lowPeak, highPeak)](double peak) {
            return std::max(minimum_, fraction_ * std::max(peak, weakest_ * strongest));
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
        const Vector values = valuesAt(*block.field, FieldImage(problem).imaging, result.parameters);
        return {.status = Status::Converged,
                .reason = "the image is classified",
                .best = result,
                .labels = labels,
                .objects = objectsOf(*block.field, labels, values)};
    }

private:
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
