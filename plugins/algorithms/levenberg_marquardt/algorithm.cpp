#include "linearization.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>
#include <lenz/sdk/stopping.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

/// The regularizer's weight: as given, or else chosen anew at each iterate until the choice settles.
class WeightChoice {
public:
    WeightChoice(const Problem& problem, const std::optional<NewtonStepper>& stepper)
        : problem_(problem), stepper_(stepper), weight_(problem.weight().value_or(0)) {}

    double at(const Iterate& iterate) {
        constexpr double restraint = 0.1;
        if (!stepper_ || settled_) return weight_;
        const NewtonStep step = stepper_->step(problem_, iterate, restraint);
        settled_ = !step.provisional && std::abs(step.weight - weight_) <= 0.01 * weight_;
        return weight_ = step.weight;
    }

private:
    const Problem& problem_;
    const std::optional<NewtonStepper>& stepper_;
    double weight_;
    bool settled_ = false;
};

class LevenbergMarquardt final : public Algorithm {
public:
    LevenbergMarquardt(const Options& options, const Context& context)
        : stopping_(options), firstDamping_(options["damping"].number()) {
        if (context.problem.unknowns().size() > mostUnknowns) {
            throw Unsupported(fmt::format("its dense QR takes {} unknowns at most, but there are {}. Use "
                                          "\"gauss-newton\", or a coarser parametrization.",
                                          mostUnknowns, context.problem.unknowns().size()));
        }
        if (!context.problem.weight()) stepper_.emplace(context.registry, 0);
    }

    bool continues() const override { return true; }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Iterate current = problem.evaluate(problem.start());
        monitor.record(current);
        WeightChoice weights(problem, stepper_);
        double damping = firstDamping_;
        for (int iteration = monitor.earlierIterations();; ++iteration) {
            const double weight = weights.at(current);
            const Linearization local(problem, current, weight);
            const auto stop = [&](Status status, const char* reason) {
                return Outcome{status, reason, current, weight, {}, local.covarianceFactor()};
            };
            if (const auto end = stopping_.check(problem, monitor, current, iteration))
                return stop(end->status, end->reason);

            std::optional<Iterate> next = advance(problem, current, local, weight, damping);
            if (!next) {
                // A heavily damped step follows the gradient, which vanishes at a minimum.
                const bool level =
                    local.step(1).gain <= negligible(problem, current, weight, std::sqrt(stopping_.tolerance));
                return level ? stop(Status::Converged, "the objective can fall no further")
                             : stop(Status::Stalled, "no feasible step lowers the objective");
            }
            current = std::move(*next);
            monitor.record(current);
        }
    }

private:
    static constexpr Index mostUnknowns = 4000;
    static constexpr double leastDamping = 1e-20;

    /// A fraction of the objective, plus what the residual's digits cannot tell from zero.
    static double negligible(const Problem& problem, const Iterate& at, double weight, double fraction) {
        return fraction * objective(problem, at, weight) + roundOff(problem);
    }

    /// Raises the damping until a step is feasible and lowers the objective, and then adapts it to how well the
    /// linearization foretold that step. Gives nothing once a step promises too little.
    std::optional<Iterate> advance(const Problem& problem, const Iterate& from, const Linearization& local,
                                   double weight, double& damping) const {
        const double before = objective(problem, from, weight);
        const double worthwhile = negligible(problem, from, weight, stopping_.tolerance);
        Linearization::Step step = local.step(damping);
        if (step.gain <= worthwhile) { // The damping may hide a weakly determined direction.
            damping = leastDamping;
            step = local.step(damping);
        }
        double growth = 2;
        while (step.gain > worthwhile) {
            std::optional<Iterate> trial = problem.tryEvaluate(clampToBounds(problem, from.unknowns + step.change));
            const double agreement = trial ? (before - objective(problem, *trial, weight)) / step.gain : 0;
            if (agreement > 0) {
                damping = std::max(leastDamping, damping * std::max(0.1, 1 - std::pow(2 * agreement - 1, 3)));
                return trial;
            }
            damping *= growth;
            growth = std::min(2 * growth, 32.0);
            step = local.step(damping);
        }
        return std::nullopt;
    }

    Stopping stopping_;
    double firstDamping_;
    std::optional<NewtonStepper> stepper_; ///< Only to choose an open weight.
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, LevenbergMarquardt>(
        "levenberg-marquardt", "Damped least squares by QR, with exact bounds and standard errors.",
        Stopping::options(200, 1e-10,
                          {option::number("damping", "", "Of the first step, relative to the largest curvature.")
                               .positive()
                               .byDefault(1e-3)}));
}

} // namespace lenz
