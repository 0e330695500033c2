#include <lenz/sdk/newton_step.hpp>

#include <lenz/log.hpp>
#include <lenz/sdk/regularized_system.hpp>

namespace lenz {
namespace {

/// One quadratic model of the objective, in the step s: the fit, the penalty's gᵀs + ½ sᵀH s, and the bounds.
class QuadraticModel {
public:
    QuadraticModel(const Problem& problem, const Iterate& from, double restraint, const LinearSolver<double>& solver)
        : fit_(*problem.linearize(from), from.residual), lower_(problem.unknowns().lower() - from.unknowns),
          upper_(problem.unknowns().upper() - from.unknowns), weight_(problem.weight()),
          lowestGoal_(restraint * from.residual.squaredNorm()), solver_(solver), held_(lower_.size(), Held::No) {
        const Vector slope = fit_.matrix.transpose() * fit_.residual;
        for (Index i = 0; i < slope.size(); ++i) {
            if (lower_[i] >= 0 && slope[i] >= 0) held_[i] = Held::Low;
            if (upper_[i] <= 0 && slope[i] <= 0) held_[i] = Held::High;
        }
    }

    /// A primal-dual active set. It may cycle, so in the end it only adds unknowns to the set, which must stop.
    NewtonStep minimize(const SparseMatrix& curvature, const Vector& gradient) {
        constexpr int releasingPasses = 12;
        for (int pass = 0;; ++pass) {
            NewtonStep step = minimizeFree(curvature, gradient);
            const Vector slope = fit_.matrix.transpose() * (fit_.matrix * step.change + fit_.residual) +
                                 step.weight * (gradient + curvature * step.change);
            const std::vector<Held> before = held_;
            for (Index i = 0; i < slope.size(); ++i) {
                const bool pullsAway = held_[i] == Held::Low ? slope[i] < 0 : slope[i] > 0;
                if (pullsAway && pass < releasingPasses) held_[i] = Held::No;
                if (step.change[i] < lower_[i]) held_[i] = Held::Low;
                if (step.change[i] > upper_[i]) held_[i] = Held::High;
            }
            if (held_ == before) return step;
        }
    }

private:
    enum class Held : std::uint8_t { No, Low, High };

    NewtonStep minimizeAll(const LinearFit& fit, const SparseMatrix& curvature, const Vector& gradient) const {
        const RegularizedSystem system(fit, curvature, gradient, solver_);
        if (weight_) return {system.step(*weight_), *weight_, system.misfit(*weight_)};
        const double noiseLevel = static_cast<double>(fit.count) * std::max(1.0, system.noiseVariance());
        const double weight = system.weightFor(std::max(noiseLevel, lowestGoal_));
        return {system.step(weight), weight, system.misfit(weight), lowestGoal_ > noiseLevel};
    }

    /// With the held unknowns on their bounds.
    NewtonStep minimizeFree(const SparseMatrix& curvature, const Vector& gradient) const {
        Vector fixed = Vector::Zero(lower_.size());
        Entries free;
        for (Index i = 0; i < fixed.size(); ++i) {
            if (held_[i] == Held::No) {
                free.emplace_back(i, std::ssize(free), 1);
            } else {
                fixed[i] = held_[i] == Held::Low ? lower_[i] : upper_[i];
            }
        }
        if (std::ssize(free) == fixed.size()) return minimizeAll(fit_, curvature, gradient);
        if (free.empty()) return {fixed, weight_.value_or(0), fit_.misfit(fixed)};

        const SparseMatrix embed = sparseMatrix(fixed.size(), std::ssize(free), free);
        LinearFit part = fit_;
        part.matrix = fit_.matrix * embed;
        part.residual += fit_.matrix * fixed;
        NewtonStep step = minimizeAll(part, SparseMatrix(embed.transpose()) * curvature * embed,
                                      embed.transpose() * (gradient + curvature * fixed));
        step.change = fixed + embed * step.change;
        return step;
    }

    LinearFit fit_;
    Vector lower_;
    Vector upper_;
    std::optional<double> weight_;
    double lowestGoal_;
    const LinearSolver<double>& solver_;
    std::vector<Held> held_;
};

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
    QuadraticModel model(problem, from, restraint, *solver_);
    Penalty penalty = problem.penalty(from.unknowns);
    NewtonStep step = model.minimize(penalty.curvature, penalty.gradient);
    for (int pass = 0; pass < reweightings_; ++pass) {
        const Penalty there = problem.penalty(from.unknowns + step.change);
        if (SparseMatrix(there.curvature - penalty.curvature).norm() == 0) break;
        penalty = there;
        const Vector previous = step.change;
        step = model.minimize(penalty.curvature, penalty.gradient - penalty.curvature * previous);
        if ((step.change - previous).norm() <= settled * previous.norm()) break;
    }
    return step;
}

} // namespace lenz
