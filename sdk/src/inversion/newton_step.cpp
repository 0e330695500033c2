#include <lenz/sdk/newton_step.hpp>

#include "bounded_quadratic.hpp"

#include <lenz/log.hpp>

namespace lenz {
namespace {

/// The step whose misfit is at the noise level, but not below `lowestGoal`.
///
/// The free unknowns suggest a weight, at which other unknowns may be free. The weight follows these suggestions
/// cautiously, since they ignore the bounds, and is bisected if they go to and fro.
NewtonStep stepToNoiseLevel(BoundedQuadratic& model, double lowestGoal) {
    constexpr int trials = 24;
    constexpr double greatestFactor = 4;
    constexpr double closeFactor = 1.02;
    bool provisional = false;
    const auto suggestion = [&](double otherwise) {
        const RegularizedSystem* system = model.freeSystem();
        if (system == nullptr) return otherwise;
        const double last = system->discrepancyWeight();
        const double restrained = system->weightFor(lowestGoal);
        provisional = restrained > last;
        return std::max(last, restrained);
    };

    double weight = suggestion(0);
    double low = 0;
    double high = std::numeric_limits<double>::infinity();
    for (int trial = 1;; ++trial) {
        const Vector change = model.minimize(weight);
        const double next = suggestion(weight);
        (next > weight ? low : high) = weight;
        const bool agreed = std::max(next, weight) <= closeFactor * std::min(next, weight);
        if (agreed || high <= closeFactor * low || trial == trials) {
            return {change, weight, model.fit().misfit(change), provisional};
        }
        weight = weight > 0 ? std::clamp(next, weight / greatestFactor, weight * greatestFactor) : next;
        if (weight <= low || weight >= high) weight = std::sqrt(low * high);
    }
}

} // namespace

NewtonStepper::NewtonStepper(const Registry& registry, int reweightings)
    : solver_(registry.create<LinearSolver<double>>({})), reweightings_(reweightings) {}

NewtonStep NewtonStepper::step(const Problem& problem, const Iterate& from, double restraint) const {
    constexpr double settled = 0.01;
    if (!problem.weight() && !problem.noiseKnown()) {
        logWarning(
            "the data have no errors, so the regularizer's weight assumes noise of 1% of their root mean square. "
            "Set data.error.");
    }
    BoundedQuadratic model(LinearFit(*problem.linearize(from), from.residual),
                           problem.unknowns().lower() - from.unknowns, problem.unknowns().upper() - from.unknowns,
                           *solver_);
    const auto minimize = [&](const SparseMatrix& curvature, const Vector& gradient) -> NewtonStep {
        model.setPenalty(curvature, gradient);
        const std::optional<double> weight = problem.weight();
        if (!weight) return stepToNoiseLevel(model, restraint * from.residual.squaredNorm());
        const Vector change = model.minimize(*weight);
        return {change, *weight, model.fit().misfit(change)};
    };
    Penalty penalty = problem.penalty(from.unknowns);
    NewtonStep step = minimize(penalty.curvature, penalty.gradient);
    for (int pass = 0; pass < reweightings_; ++pass) {
        const Penalty there = problem.penalty(from.unknowns + step.change);
        if (SparseMatrix(there.curvature - penalty.curvature).norm() == 0) break;
        penalty = there;
        const Vector previous = step.change;
        step = minimize(penalty.curvature, penalty.gradient - penalty.curvature * previous);
        if ((step.change - previous).norm() <= settled * previous.norm()) break;
    }
    return step;
}

} // namespace lenz
