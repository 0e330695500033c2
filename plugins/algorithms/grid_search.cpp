#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

/// The centres of equal cells that fill the bounds. An unknown between equal bounds has one.
class Grid {
public:
    Grid(const Layout& unknowns, int points)
        : lower_(unknowns.lower()), width_(unknowns.upper() - lower_), points_(points) {}

    /// A real number, since it may be vast.
    double size() const { return std::pow(points_, (width_.array() > 0).count()); }

    Vector point(Index number) const {
        Vector unknowns = lower_;
        for (Index i = 0; i < unknowns.size(); ++i) {
            if (width_[i] == 0) continue;
            unknowns[i] += width_[i] * (static_cast<double>(number % points_) + 0.5) / points_;
            number /= points_;
        }
        return unknowns;
    }

private:
    Vector lower_;
    Vector width_;
    int points_;
};

class GridSearch final : public Algorithm {
public:
    GridSearch(const Options& options, const Context& context) : points_(options["points"].integer()) {
        const Layout& unknowns = context.problem.unknowns();
        const double size = Grid(unknowns, points_).size();
        if (size > options["most_points"].number()) {
            throw Unsupported(
                fmt::format("{} points for each of {} unknowns are more than its \"limit\" of {:g} in all. "
                            "Estimate fewer parameters, or lower \"points\".",
                            points_, unknowns.size(), options["most_points"].number()));
        }
        for (const Block& block : unknowns.blocks()) {
            if (block.lower.allFinite() && block.upper.allFinite()) continue;
            throw Unsupported(fmt::format(
                "\"{}\" is unbounded. Give the method \"bounds\" for it: above 0, if it is fitted by its logarithm.",
                block.name));
        }
        if (!context.problem.weight()) throw Unsupported("it cannot choose the regularizer's \"weight\". Give one.");
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Grid grid(problem.unknowns(), points_);
        const auto size = static_cast<Index>(grid.size());
        const double weight = problem.weight().value_or(0);
        const auto score = [&](const std::optional<Iterate>& iterate) {
            return iterate ? objective(problem, *iterate, weight) : std::numeric_limits<double>::infinity();
        };
        std::optional<Iterate> best = problem.tryEvaluate(problem.start());
        if (best) monitor.record(*best);

        Index tried = 0;
        Index feasible = 0;
        while (tried < size && !monitor.cancelled()) {
            Vector scores(std::min(batch, size - tried));
            parallelFor(scores.size(), [&](Index i) { scores[i] = score(problem.tryEvaluate(grid.point(tried + i))); });
            Index lowest = 0;
            if (scores.minCoeff(&lowest) < score(best)) {
                best = problem.evaluate(grid.point(tried + lowest));
                monitor.record(*best);
            }
            feasible += scores.array().isFinite().count();
            tried += scores.size();
        }
        if (!best || (tried == size && feasible == 0)) {
            throw std::runtime_error(fmt::format("the model has no solution at any of {} points of the grid.", tried));
        }
        return {.status = tried == size ? Status::Converged : Status::Limit,
                .reason = tried == size ? "the whole grid is searched" : "cancelled",
                .best = std::move(*best),
                .weight = weight,
                .details = {{"points", static_cast<double>(tried), ""},
                            {"feasible_points", static_cast<double>(feasible), ""}}};
    }

private:
    /// The points between two chances to cancel.
    static constexpr Index batch = 256;

    int points_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, GridSearch>(
        "grid-search", "Tries a whole grid within the bounds: a start that no local minimum traps.",
        {option::integer("points", "For each unknown.").atLeast(1).byDefault(50),
         option::number("most_points", "", "The most points in all.").between(1, 1e15).byDefault(1e7)});
}

} // namespace lenz
