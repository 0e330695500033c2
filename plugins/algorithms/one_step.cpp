#include <lenz/linear_map.hpp>
#include <lenz/norms.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz {
namespace {

class OneStep final : public Algorithm, public Linear {
public:
    OneStep(const Options& options, const Context& context)
        : solver_(context.registry.create<LinearSolver<double>>({})), reweightings_(options["reweightings"].integer()) {
        requireDenseJacobian(context.problem);
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        NewtonModel model(problem, start, *problem.linearize(start), *solver_);
        Trial best = attempt(problem, start, model, 0);
        // Fitting the linear model more closely than it is true only draws ripples. An open weight then comes down from
        // above instead, for as long as the full model's misfit falls.
        if (!problem.weight() && best.misfit > 2 * best.step.misfit) {
            double previous = std::numeric_limits<double>::infinity();
            for (int stage = 1; !monitor.cancelled(); ++stage) {
                Trial trial = attempt(problem, start, model, std::pow(0.25, stage));
                if (trial.misfit >= previous || !trial.step.provisional) break;
                previous = trial.misfit;
                if (trial.misfit < best.misfit) best = std::move(trial);
            }
        }
        if (!problem.weight() && best.misfit > std::max(start.residual.squaredNorm(), 2 * best.step.misfit)) {
            return {Status::Stalled, "the start is too far off for a linear step", start};
        }
        if (!best.end) throw Infeasible("the step leads to where the model has no solution. Use a larger weight.");
        monitor.record(*best.end);
        // The image of a given weight is kept, however it fits.
        const bool overshoots =
            problem.weight() && best.misfit > std::max(start.residual.squaredNorm(), 2 * best.step.misfit);
        return {.status = overshoots ? Status::Stalled : Status::Converged,
                .reason = overshoots ? "the step raises the full model's misfit" : "the linear problem is solved",
                .best = *best.end,
                .weight = best.step.weight,
                .details = {{"linear_chi2", best.step.misfit / static_cast<double>(problem.dataCount())}}};
    }

    std::optional<LinearMap> linearMap(const Problem& problem, const Outcome& outcome) const override {
        const double weight = outcome.weight.value_or(0);
        const Penalty penalty = problem.penalty(problem.start());
        const bool quadratic =
            normsOf(problem).empty() && problem.penalty(outcome.best.unknowns).curvature.isApprox(penalty.curvature, 0);
        if (weight <= 0 || !quadratic) return std::nullopt;
        const Iterate start = problem.evaluate(problem.start());
        const auto jacobian = problem.linearize(start);
        const LinearFit fit(*jacobian, start.residual);
        const RegularizedSystem system(fit, penalty.curvature, penalty.gradient, *solver_);
        return LinearMap{system.step(weight), system.gain(weight), LinearFit::reduction(*jacobian)};
    }

private:
    struct Trial {
        NewtonStep step;
        std::optional<Iterate> end;
        double misfit; ///< Of the full model, in the terms of the step's.
    };

    Trial attempt(const Problem& problem, const Iterate& start, NewtonModel& model, double restraint) const {
        const NewtonStep step = model.step(reweightings_, restraint);
        const std::optional<Iterate> end = problem.tryEvaluate(clampToBounds(problem, start.unknowns + step.change));
        return {step, end, end ? end->misfit() - start.excess : std::numeric_limits<double>::infinity()};
    }

    std::shared_ptr<const LinearSolver<double>> solver_;
    int reweightings_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, OneStep>(
        "one-step", "Linear imaging: one regularized step from the start.",
        {option::integer("reweightings", "Further solves for a penalty that is not quadratic.")
             .atLeast(0)
             .byDefault(20)});
}

} // namespace lenz
