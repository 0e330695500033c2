#include <lenz/algorithm.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>

namespace lenz {
namespace {

class OneStep final : public Algorithm {
public:
    OneStep(const Options& options, const Context& context)
        : stepper_(context.registry, options["reweightings"].integer()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        const NewtonStep step = stepper_.step(problem, start);
        const Iterate end = problem.evaluate(clampToBounds(problem, start.unknowns + step.change));
        monitor.record(end);
        return {.status = Status::Converged,
                .reason = "the linear problem is solved",
                .best = end,
                .weight = step.weight,
                .details = {{"linear_chi2", step.misfit / static_cast<double>(problem.dataCount())}}};
    }

private:
    NewtonStepper stepper_;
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
