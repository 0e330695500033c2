#include "descent.hpp"

#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>

namespace lenz::descent {

DescentAlgorithm::DescentAlgorithm(const Options& options, const Context& context)
    : stopping_(options, !context.problem.regularized() && imageBlock(context.problem) ? 1 : 0),
      solver_(context.registry.create<LinearSolver<double>>({})) {
    if (!context.problem.weight()) requireDenseJacobian(context.problem);
}

Descent::Descent(const DescentAlgorithm& algorithm, const Problem& problem, Monitor& monitor, std::size_t window)
    : stopping_(algorithm.stopping_), solver_(*algorithm.solver_), problem_(problem), monitor_(monitor),
      window_(window), current_(problem.evaluate(problem.start())), weight_(problem.weight().value_or(0)),
      weightFinal_(problem.weight().has_value()), iteration_(monitor.earlierIterations()) {
    monitor.record(current_);
}

bool Descent::proceed() {
    if (const auto end = stopping_.check(problem_, monitor_, current_, iteration_);
        end && (end_.reason == nullptr || end->status == Status::Converged)) {
        end_ = *end;
    }
    if (end_.reason != nullptr) return false;
    if (!jacobian_) jacobian_ = problem_.linearize(current_);
    penalty_ = problem_.penalty(current_.unknowns);
    if (objectives_.empty()) beginStage();
    gradient_ = jacobian_->applyTransposed(current_.residual) + weight_ * penalty_.gradient;
    if (!gradient_.allFinite()) throw std::runtime_error("the Jacobian is not finite.");
    free_ = freeToDescend(problem_.unknowns(), current_.unknowns, gradient_);
    return true;
}

void Descent::beginStage() {
    constexpr double restraint = 0.1;
    constexpr int mostStages = 20;
    if (!weightFinal_) {
        const NewtonStep step = NewtonModel(problem_, current_, *jacobian_, solver_).step(2, restraint);
        weightFinal_ =
            ++stages_ == mostStages || (!step.provisional && std::abs(step.weight - weight_) <= 0.05 * weight_);
        weight_ = step.weight;
        stageGoal_ = step.provisional ? 2 * step.misfit : 0;
    }
    objectives_ = {objective(problem_, current_, weight_)};
    renewMetric();
    restarted_ = true;
}

void Descent::renewMetric() {
    if (metric_ && penalty_.curvature.isApprox(metricCurvature_, 0)) return;
    metricCurvature_ = penalty_.curvature;
    metric_ = std::make_unique<Preconditioner>(problem_.unknowns(), metricCurvature_, solver_);
}

double Descent::noiseLevel() const { return stopping_.discrepancy * static_cast<double>(problem_.dataCount()); }

Vector Descent::curve(const Vector& direction) const {
    return onFree(jacobian_->applyTransposed(jacobian_->apply(direction)) + weight_ * (penalty_.curvature * direction));
}

double Descent::searchAlong(const Vector& direction, std::optional<double> length) {
    Search found = search(direction, length);
    restarted_ = found.length == 0;
    if (restarted_) found = search(-precondition(gradient_), {});

    // A stage need not be exact, and a misfit that creeps towards a noise level out of reach only fits the errors.
    constexpr double loose = 0.02;
    const bool creeps = noiseLevel() > 0 && !problem_.regularized();
    const double tolerance = !weightFinal_ || creeps ? std::max(loose, stopping_.tolerance) : stopping_.tolerance;
    const double negligible = tolerance * objectives_.back() + roundOff(problem_);
    if (found.length == 0 && !(found.promise <= negligible) && weightFinal_) {
        finish(Status::Stalled, "no step lowers the objective");
    } else if (found.length == 0 || (!weightFinal_ && current_.residual.squaredNorm() <= stageGoal_) ||
               (objectives_.size() > window_ && *(objectives_.rbegin() + window_) - objectives_.back() <= negligible)) {
        settle();
    }
    return found.length;
}

Descent::Search Descent::search(Vector direction, std::optional<double> length) {
    constexpr int trials = 12;
    constexpr double sufficient = 0.1; // Of the fall along the tangent. A parabola's minimum has half of it.
    direction = onFree(direction).cwiseProduct(freeToDescend(problem_.unknowns(), current_.unknowns, -direction));
    const double slope = gradient_.dot(direction);
    if (!(slope < 0)) return {.promise = slope};
    double trial = length ? *length
                          : -slope / (jacobian_->apply(direction).squaredNorm() +
                                      weight_ * direction.dot(penalty_.curvature * direction));
    Search found{.promise = -slope * trial / 2};
    const double before = objectives_.back();
    if (found.promise <= 1e-15 * before) return found;

    double lowest = before;
    Iterate best;
    for (int i = 0; i < trials; ++i) {
        const Vector unknowns = clampToBounds(problem_, current_.unknowns + trial * direction);
        const double tangent = std::min(gradient_.dot(unknowns - current_.unknowns), 0.0);
        std::optional<Iterate> there = problem_.tryEvaluate(unknowns);
        const double value = there ? objective(problem_, *there, weight_) : std::numeric_limits<double>::infinity();
        if (there && value < lowest) {
            std::tie(best, lowest, found.length) = std::tuple(std::move(*there), value, trial);
            if (value - before <= sufficient * tangent) break;
        } else if (found.length > 0) {
            break;
        }
        const double vertex = -tangent / (2 * (value - before - tangent));
        trial *= vertex > 0.2 ? std::min(vertex, 0.6) : 0.2;
    }
    if (found.length == 0) return found;
    current_ = std::move(best);
    jacobian_.reset();
    objectives_.push_back(lowest);
    ++iteration_;
    monitor_.record(current_);
    return found;
}

void Descent::settle() {
    if (!weightFinal_) {
        objectives_.clear();
    } else if (stageGoal_ > 0 || (noiseLevel() > 0 && !problem_.regularized())) {
        finish(Status::Stalled, "the misfit levels off above the noise level");
    } else {
        finish(Status::Converged, "the objective can fall no further");
    }
}

void Descent::finish(Status status, const char* reason) { end_ = {status, reason}; }

} // namespace lenz::descent
