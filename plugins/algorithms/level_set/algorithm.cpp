#include "moves.hpp"
#include "seed.hpp"

#include <lenz/log.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/objects.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::level_set {
namespace {

/// Checks that the method leaves its description to the level set.
Support supportOf(const Problem& problem, const Options& columns) {
    const FieldImage image(problem);
    requireOwnDescription(problem);
    const std::vector<Block>& blocks = problem.unknowns().blocks();
    if (blocks[image.block].field != image.imaging.image().field)
        throw Unsupported("it describes the image itself, on the mesh. Remove the method's \"parametrization\"; for "
                          "long bodies, it has the option \"columns\".");
    return columns.boolean() ? crossSection(image.imaging.image(), columns) : wholeImage(image.imaging.image());
}

std::optional<bool> choiceIn(const Options& option) {
    return option.given() ? std::optional(option.boolean()) : std::nullopt;
}

void checkValues(const Options& values, const Domain& domain) {
    for (const Options& item : values.items()) {
        const double contrast = domain.contrast(valueWithinBounds(item, domain.image), domain.surroundings({}));
        if (!std::isfinite(contrast)) throw item.error("must be above 0. For an insulator, give a small value.");
        if (std::abs(contrast) < 1e-9) throw item.error("is the background's value, so the phase would not show.");
    }
}

class LevelSet final : public Algorithm {
public:
    LevelSet(const Options& options, const Context& context)
        : domain_(supportOf(context.problem, options["columns"]), options["mixing"].text() == "parallel",
                  choiceIn(options["fit_background"])),
          settings_{Stopping(options), options["costs"]["surface"].number(),
                    context.registry.create<LinearSolver<double>>({})},
          values_(options["values"].numbers()), fitsValues_(choiceIn(options["fit_values"]).value_or(values_.empty())),
          objectCost_(options["costs"]["object"].number()), moves_(options["moves"].integer()) {
        checkValues(options["values"], domain_);
        if (!fitsValues_ && values_.empty()) throw options["values"].error("is required, unless they are fitted.");
    }

    bool continues() const override { return true; }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        constexpr double poorFit = 5;
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        const Descent descent(settings_, domain_, problem, start, monitor);
        const Vector image = domain_.gather(FieldImage(problem).imaging.imageIn(start.parameters));
        const std::optional<Fit> first = descent.evaluate(seed(domain_, image, values_, fitsValues_), start.unknowns);
        if (!first) throw Infeasible("the model has no solution for the shapes that the start suggests.");

        Fit fit = descent.descend(*first);
        // From very few data, a false object cannot gain more than all that chance allows their noise.
        const auto count = static_cast<double>(problem.dataCount());
        TopologySearch search(descent, std::min(objectCost_, misfitEnergy(count + 3 * std::sqrt(2 * count))));
        int moves = 0;
        for (; moves < moves_ && !monitor.cancelled(); ++moves) {
            const double before = fit.energy;
            const bool moved = search.advance(fit);
            if (fit.energy != before) monitor.record(descent.inWhole(fit));
            if (!moved) break;
        }
        if (moves > 0 && moves == moves_) fit.end = {Status::Limit, "the moves ran out"};
        if (monitor.cancelled()) fit.end = {Status::Limit, "cancelled"};

        if (problem.noiseKnown() && fit.iterate.chi2 > poorFit && !monitor.cancelled()) {
            logWarning(fmt::format(
                "the level set's shapes leave a chi2 of {:.3g}. Check the errors and the background, or try "
                "another start, other \"values\" or \"mixing\".",
                fit.iterate.chi2));
        }

        Outcome outcome{fit.end.status, fit.end.reason, descent.inWhole(fit)};
        describe(fit.band->partition(), outcome);
        outcome.details.push_back({"band_unknowns", static_cast<double>(fit.band->size())});
        outcome.details.push_back({"topology_moves", static_cast<double>(moves)});
        return outcome;
    }

private:
    /// The labels, objects and values. A cell has the label of a phase that fills half of it.
    void describe(const Partition& partition, Outcome& outcome) const {
        outcome.labels.assign(domain_.sizes.size(), Label::Background);
        for (auto phase = partition.phases.begin(); phase != partition.phases.end(); ++phase) {
            Vector showing = phase->levels;
            for (auto later = phase + 1; later != partition.phases.end(); ++later)
                showing = showing.cwiseMax(-later->levels);
            const Label label = domain_.labelOf(*phase, partition);
            const Vector fractions = domain_.spread * domain_.fractions(showing);
            for (Index i = 0; i < fractions.size(); ++i) {
                if (fractions[i] >= 0.5) outcome.labels[i] = label;
            }
            std::ranges::move(objectsOf(domain_.simplices, showing, label, phase->value),
                              std::back_inserter(outcome.objects));
        }
        outcome.details.push_back({"background", domain_.surroundings(partition), domain_.image.unit});
    }

    Domain domain_;
    Descent::Settings settings_;
    std::vector<double> values_;
    bool fitsValues_;
    double objectCost_;
    int moves_;
};

} // namespace
} // namespace lenz::level_set

LENZ_PLUGIN(registrar) {
    using namespace lenz;
    registrar.add<Algorithm, level_set::LevelSet>(
        "level-set", "Finds the shapes of one or two materials in a background, by Gauss-Newton in a narrow band.",
        Stopping::options(
            60, 1e-3,
            {option::number("values", "", "Of the materials; by default, a lower and a higher one, from the start.")
                 .list(1, 2)
                 .optional(),
             option::boolean("fit_values", "By default, unless they are given.").optional(),
             option::boolean("fit_background", "Its level. By default, unless it lies on a bound.").optional(),
             option::boolean("columns", "Bodies in a 3D image do not change along z.").byDefault(false),
             option::choice("mixing",
                            "Of the values in a cell that a surface cuts: as suits a flux through it, or their plain "
                            "mean, as suits eddy currents in metal.",
                            {"flux", "parallel"})
                 .byDefault("flux"),
             option::object(
                 "costs", "What a shape must gain.",
                 {option::number("object", "", "Of each object or hole, in energy.").atLeast(0).byDefault(15),
                  option::number("surface", "", "Of one as wide as the image, as a part of the misfit.")
                      .atLeast(0)
                      .byDefault(0.3)})
                 .withDefaults(),
             option::integer("moves", "The most insertions, removals and splits.").atLeast(0).byDefault(20)}));
}
