#include <lenz/algorithm.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>

namespace lenz {
namespace {

class GaussNewton final : public Algorithm {
public:
    GaussNewton(const Options& options, const Context& context)
        : stepper_(context.registry, options["reweightings"].integer()), iterations_(options["iterations"].integer()),
          tolerance_(options["tolerance"].number()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Iterate current = problem.evaluate(problem.start());
        monitor.record(current);
        std::optional<double> weight = problem.weight();
        double restraint = boldest;
        for (int iteration = 0; iteration < iterations_; ++iteration) {
            if (monitor.cancelled()) return {Status::Limit, "cancelled", current, weight};
            const NewtonStep step = stepper_.step(problem, current, restraint);
            weight = step.weight;
            const double before = objective(problem, current, step.weight);
            const double promised =
                step.misfit / 2 + step.weight * problem.penalty(current.unknowns + step.change).value;
            const bool settled = !step.provisional && before - promised <= tolerance_ * before + roundOff(problem);

            std::optional<Advance> next = backtrack(problem, current, step.change, step.weight);
            if (next) {
                current = std::move(next->iterate);
                monitor.record(current);
            }
            if (settled) return {Status::Converged, "the objective can fall no further", current, weight};
            if (!next) return {Status::Stalled, "no step lowers the objective", current, weight};
            // Where the linearization held for only part of the step, ask less of the next one.
            restraint =
                next->length < 1 ? std::min(std::sqrt(restraint), meekest) : std::max(restraint * restraint, boldest);
        }
        return {Status::Limit, "the iterations ran out", current, weight};
    }

private:
    /// With an open weight, the fractions of the misfit that one step may aim to leave.
    static constexpr double boldest = 0.1;
    static constexpr double meekest = 0.8;

    /// An objective this small is zero, as far as the residual's digits can tell.
    static double roundOff(const Problem& problem) { return 1e-18 * static_cast<double>(problem.dataCount()); }

    NewtonStepper stepper_;
    int iterations_;
    double tolerance_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, GaussNewton>(
        "gauss-newton", "Regularized Gauss-Newton with a line search and bounds.",
        {option::integer("iterations", "The most iterations.").atLeast(0).byDefault(30),
         option::number("tolerance", "", "Stop when a step promises less than this fraction of the objective.")
             .atLeast(0)
             .byDefault(1e-3),
         option::integer("reweightings", "Further solves in each step for a penalty that is not quadratic.")
             .atLeast(0)
             .byDefault(2)});
}

} // namespace lenz
