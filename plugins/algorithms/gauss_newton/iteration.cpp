#include "iteration.hpp"

#include <lenz/sdk/line_search.hpp>

namespace lenz::newton {

Outcome iterate(const Problem& problem, Monitor& monitor, const Stopping& stopping, const LinearSolver<double>& solver,
                const StepRule& rule) {
    // With an open weight, the fractions of the misfit that one step may aim to leave.
    constexpr double boldest = 0.1;
    constexpr double meekest = 0.8;

    Iterate current = problem.evaluate(problem.start());
    monitor.record(current);
    std::optional<double> weight = problem.weight();
    double restraint = boldest;
    for (int iteration = monitor.earlierIterations();; ++iteration) {
        if (const auto end = stopping.check(problem, monitor, current, iteration))
            return {end->status, end->reason, current, weight};
        NewtonModel model(problem, current, *problem.linearize(current), solver);
        const NewtonStep step = rule(model, current, restraint);
        weight = step.weight;
        const double before = objective(problem, current, step.weight);
        const double promised =
            (step.misfit + current.excess) / 2 + step.weight * problem.penalty(current.unknowns + step.change).value;
        const bool settled = !step.provisional && before - promised <= stopping.tolerance * before + roundOff(problem);

        std::optional<Advance> next = backtrack(problem, current, step.change, step.weight, promised);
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
}

} // namespace lenz::newton
