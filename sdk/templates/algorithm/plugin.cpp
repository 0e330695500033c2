#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>
#include <lenz/sdk/stopping.hpp>

namespace {

using namespace lenz;

/// Gauss-Newton, with each step cut to a greatest length. It knows nothing of the physics, so it suits every model.
class ShortSteps final : public Algorithm {
public:
    ShortSteps(const Options& options, const Context& context)
        : stopping_(options), stepper_(context.registry, 0), longest_(options["longest"].number()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Iterate current = problem.evaluate(problem.start());
        monitor.record(current);
        std::optional<double> weight;
        for (int iteration = 0;; ++iteration) {
            if (const auto end = stopping_.check(problem, monitor, current, iteration))
                return {end->status, end->reason, current, weight};
            const NewtonStep step = stepper_.step(problem, current);
            weight = step.weight;
            const double length = step.change.lpNorm<Eigen::Infinity>();
            if (length <= stopping_.tolerance) return {Status::Converged, "the step is negligible", current, weight};
            const auto next = backtrack(problem, current, std::min(1.0, longest_ / length) * step.change, step.weight);
            if (!next) return {Status::Stalled, "no step lowers the objective", current, weight};
            current = next->iterate;
            monitor.record(current);
        }
    }

private:
    Stopping stopping_;
    NewtonStepper stepper_;
    double longest_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, ShortSteps>(
        "@NAME@", "Gauss-Newton with steps of a limited length.",
        Stopping::options(100, 1e-6,
                          {option::number("longest", "", "The most that an unknown changes in a step; 1 is much.")
                               .positive()
                               .byDefault(0.5)}));
}
