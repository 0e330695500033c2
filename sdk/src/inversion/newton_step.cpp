#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/newton_step.hpp>

#include "bounded_quadratic.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/stopping.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

double limited(double weight, const RegularizedSystem& system, double mostMisfit) {
    if (system.misfit(weight) <= mostMisfit) return weight;
    return std::min(weight, std::max(system.weightFor(mostMisfit), system.crossValidationWeight().value_or(weight)));
}

/// The step at the weight that the problem's rule chooses, but with a misfit not below `lowestGoal` nor, if it can be
/// helped, above `highestGoal`.
///
/// The free unknowns suggest a weight, at which other unknowns may be free. The weight follows these suggestions
/// cautiously, since they ignore the bounds, and is bisected if they go to and fro.
NewtonStep stepByRule(const Problem& problem, BoundedQuadratic& model, double lowestGoal, double highestGoal) {
    constexpr int trials = 24;
    constexpr double greatestFactor = 4;
    constexpr double closeFactor = 1.02;
    bool provisional = false;
    const auto suggestion = [&](double otherwise) {
        const RegularizedSystem* system = model.freeSystem();
        if (system == nullptr) return otherwise;
        const double last = limited(chooseWeight(problem, *system, true), *system, highestGoal);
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
            // Only the choice that stands deserves a warning.
            if (!provisional && model.freeSystem() != nullptr) std::ignore = chooseWeight(problem, *model.freeSystem());
            return {change, weight, model.fit().misfit(change), provisional};
        }
        weight = weight > 0 ? std::clamp(next, weight / greatestFactor, weight * greatestFactor) : next;
        if (weight <= low || weight >= high) weight = std::sqrt(low * high);
    }
}

} // namespace

double chooseWeight(const Problem& problem, const RegularizedSystem& system, bool quiet) {
    if (const std::optional<double> given = problem.weight(); given && problem.regularized()) return *given;
    if (problem.weightRule() != WeightRule::Discrepancy) {
        const bool corner = problem.weightRule() == WeightRule::LCurve;
        if (const auto weight = corner ? system.cornerWeight() : system.crossValidationWeight()) return *weight;
        if (!quiet) {
            logWarning(fmt::format("{}, so the discrepancy principle chose a step's weight.",
                                   corner ? "the L-curve has no corner" : "cross-validation found no minimum"));
        }
    }
    if (!quiet && !problem.noiseKnown()) {
        logWarning(
            "the data have no errors, so the regularizer's weight assumes noise of 1% of their root mean square. "
            "Set data.error.");
    }
    return system.discrepancyWeight();
}

NewtonModel::NewtonModel(const Problem& problem, const Iterate& from, const Jacobian& jacobian,
                         const LinearSolver<double>& solver)
    : problem_(problem), unknowns_(from.unknowns), misfit_(from.residual.squaredNorm()),
      quadratic_(std::make_unique<BoundedQuadratic>(LinearFit(jacobian, from.residual),
                                                    problem.unknowns().lower() - unknowns_,
                                                    problem.unknowns().upper() - unknowns_, solver)) {
    if (problem.regularized() || !imageBlock(problem) || jacobian.columns() <= jacobian.rows()) return;
    logWarning(
        fmt::format("a method has {} unknowns for {} data, and no regularizer. Give it one, such as \"laplacian\".",
                    jacobian.columns(), problem.dataCount()));
}

NewtonModel::~NewtonModel() = default;

NewtonStep NewtonModel::step(const Penalty& penalty, const Vector& about, double restraint) {
    quadratic_->setPenalty(penalty.curvature, penalty.gradient - penalty.curvature * about);
    const std::optional<double> weight = problem_.weight();
    if (!weight)
        return stepByRule(problem_, *quadratic_, restraint * misfit_,
                          mostChi2_ * static_cast<double>(problem_.dataCount()));
    const Vector change = quadratic_->minimize(*weight);
    return {change, *weight, quadratic_->fit().misfit(change)};
}

NewtonStep NewtonModel::step(int reweightings, double restraint) {
    constexpr double settled = 0.01;
    Penalty penalty = problem_.penalty(unknowns_);
    NewtonStep latest = step(penalty, Vector::Zero(unknowns_.size()), restraint);
    for (int pass = 0; pass < reweightings; ++pass) {
        const Penalty there = problem_.penalty(unknowns_ + latest.change);
        if (there.curvature.isApprox(penalty.curvature, 0)) break;
        penalty = there;
        const Vector previous = latest.change;
        latest = step(penalty, previous, restraint);
        if ((latest.change - previous).norm() <= settled * previous.norm()) break;
    }
    return latest;
}

NewtonStepper::NewtonStepper(const Registry& registry, int reweightings)
    : solver_(registry.create<LinearSolver<double>>({})), reweightings_(reweightings) {}

NewtonStep NewtonStepper::step(const Problem& problem, const Iterate& from, double restraint) const {
    NewtonModel model(problem, from, *problem.linearize(from), *solver_);
    return model.step(reweightings_, restraint);
}

} // namespace lenz
