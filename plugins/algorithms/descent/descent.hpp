#pragma once

#include <lenz/registry.hpp>
#include <lenz/sdk/preconditioner.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz::descent {

/// What all descent methods share. Only products with the Jacobian are used, except to choose an open weight.
class DescentAlgorithm : public Algorithm {
public:
    /// An image without a regularizer stops at the noise level, unless the options say otherwise.
    DescentAlgorithm(const Options& options, const Context& context);

    bool continues() const final { return true; }

private:
    friend class Descent;

    Stopping stopping_;
    std::shared_ptr<const LinearSolver<double>> solver_;
};

/// The bookkeeping of a descent on the objective: bounds, line search, stopping and the regularizer's weight. An
/// algorithm only chooses directions:
///
///     while (descent.proceed()) descent.searchAlong(...);
///     return descent.outcome();
///
/// An open weight comes down in stages, and each stage is a descent of its own.
class Descent {
public:
    /// Progress is judged over the last `window` iterations.
    Descent(const DescentAlgorithm& algorithm, const Problem& problem, Monitor& monitor, std::size_t window);

    /// Linearizes at the present iterate, or gives false if the descent has ended.
    [[nodiscard]] bool proceed();
    [[nodiscard]] Outcome outcome() const { return {end_.status, end_.reason, current_, weight_}; }

    /// Whether earlier directions are void: at the start, with a new weight, and after one has failed.
    [[nodiscard]] bool restarted() const { return restarted_; }
    [[nodiscard]] const Iterate& current() const { return current_; }
    [[nodiscard]] const Vector& gradient() const { return gradient_; }
    /// The sum of squares at which the descent will stop; 0 for none.
    [[nodiscard]] double noiseLevel() const;

    /// Zeroes the unknowns that a bound holds, as do the next two.
    [[nodiscard]] Vector onFree(const Vector& vector) const { return vector.cwiseProduct(free_); }
    [[nodiscard]] Vector precondition(const Vector& vector) const { return onFree(metric_->apply(onFree(vector))); }
    /// The product with Gauss-Newton's curvature, JᵀJ + weight · H.
    [[nodiscard]] Vector curve(const Vector& direction) const;

    /// Fits the preconditioner to the penalty's curvature here, if that has changed. It voids earlier directions.
    void renewMetric();

    /// Steps by `length` times the direction, or by default to the minimum of Gauss-Newton's model along it, and then
    /// shortens the step until the objective falls. If it does not, this tries the steepest descent. Gives the length.
    double searchAlong(const Vector& direction, std::optional<double> length = {});

private:
    struct Search {
        double length = 0;  ///< 0 if it failed.
        double promise = 0; ///< The fall of the objective that the model foretold.
    };

    Search search(Vector direction, std::optional<double> length);
    void beginStage();
    /// Called when the objective has stopped falling.
    void settle();
    void finish(Status status, const char* reason);

    const Stopping& stopping_;
    const LinearSolver<double>& solver_;
    const Problem& problem_;
    Monitor& monitor_;
    std::size_t window_;

    Iterate current_;
    std::shared_ptr<const Jacobian> jacobian_; ///< Null until `current_` is linearized.
    Penalty penalty_;
    Vector gradient_;
    Vector free_;
    SparseMatrix metricCurvature_;
    std::unique_ptr<Preconditioner> metric_;

    double weight_ = 0;
    bool weightFinal_ = false;
    double stageGoal_ = 0; ///< The sum of squares at which a provisional weight has done its part.
    int stages_ = 0;
    std::vector<double> objectives_; ///< Of this stage. Empty if the next is to begin.
    int iteration_;
    bool restarted_ = true;
    Stopping::End end_{Status::Failed, nullptr};
};

void declareLbfgs(Registrar& registrar);
void declareNewtonCg(Registrar& registrar);
void declareNonlinearCg(Registrar& registrar);
void declareNonlinearLandweber(Registrar& registrar);

} // namespace lenz::descent
