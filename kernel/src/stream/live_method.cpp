#include "live_method.hpp"

#include "../pipeline/recorder.hpp"

#include <lenz/guard.hpp>
#include <lenz/linear_map.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

class Counter final : public Monitor {
public:
    explicit Counter(const Observer& observer) : observer_(observer) {}

    void record(const Iterate& /*iterate*/) override { ++iterations; }
    void skip() override { ++iterations; }
    bool cancelled() const override { return observer_.cancel != nullptr && *observer_.cancel; }

    int iterations = -1;

private:
    const Observer& observer_;
};

} // namespace

LiveMethod::LiveMethod(std::string name, std::unique_ptr<Prepared> prepared, const Options& options,
                       std::optional<std::size_t> source, const Observer& observer)
    : name_(std::move(name)), prepared_(std::move(prepared)), source_(source), observer_(observer) {
    const auto* linear = dynamic_cast<const Linear*>(prepared_->algorithm.get());
    if (linear == nullptr || source || options["loss"].given()) return;
    const FittedProblem& problem = *prepared_->problem;
    const Guard guard(*prepared_->algorithm);
    std::optional<LinearMap> map = guard([&] { return linear->linearMap(problem, prepared_->outcome); });
    if (!map) return;
    guard.expect("entries of its step", map->step.size(), problem.start().size());
    guard.expect("rows of its map", map->left.rows(), problem.start().size());
    guard.expect("inner rows of its map", map->right.rows(), map->left.cols());
    guard.expect("columns of its map", map->right.cols(), prepared_->outcome.best.residual.size());

    const Whitening& whitening = problem.comparison().whitening();
    right_ = map->right.leftCols(problem.dataCount());
    if (whitening.dense.size() > 0) right_ = right_ * whitening.dense;
    right_ = right_ * whitening.sparse;
    left_ = std::move(map->left);
    origin_ = problem.start() + map->step;
    measured_ = problem.comparison().measured();
}

void LiveMethod::applyMap(const ComplexMatrix& values, Batch::Images& images) {
    const FittedProblem& problem = *prepared_->problem;
    Matrix changes(measured_.size(), values.cols());
    for (Index j = 0; j < values.cols(); ++j) changes.col(j) = problem.comparison().measure(values.col(j)) - measured_;
    steps_.noalias() = left_ * Matrix(right_ * changes);

    const Vector lower = problem.unknowns().lower();
    const Vector upper = problem.unknowns().upper();
    const ForwardModel& model = prepared_->account.model();
    const auto* quick = dynamic_cast<const HasQuickFigures*>(&model);
    for (Index j = 0; j < values.cols(); ++j) {
        steps_.col(j) = (origin_ + steps_.col(j)).cwiseMax(lower).cwiseMin(upper);
        images.parameters.col(j) = problem.mapping().parameters(steps_.col(j));
        if (quick != nullptr)
            images.figures[j] = Guard(model)([&] { return quick->quickFigures(images.parameters.col(j)); });
    }
}

Outcome LiveMethod::fit(const ComplexVector& values, const Vector& start) {
    FittedProblem& problem = *prepared_->problem;
    const Algorithm& algorithm = *prepared_->algorithm;
    problem.setFrame(values);
    if (start.hasNaN()) throw std::runtime_error("its start failed.");
    if (start.size() > 0) problem.continueFrom({.parameters = start});
    Counter counter(observer_);
    const Guard guard(algorithm);
    Outcome outcome = guard([&] { return algorithm.run(problem, counter); });
    checkOutcome(guard, outcome, problem, prepared_->account.model());
    if (algorithm.continues() && !source_) problem.continueFrom(outcome.best);
    outcome.details = {{"chi2", outcome.best.chi2}, {"iterations", static_cast<double>(counter.iterations)}};
    return outcome;
}

void LiveMethod::image(const ComplexMatrix& values, const Batch& batch, Batch::Images& images) {
    const ForwardModel& model = prepared_->account.model();
    images.parameters.resize(model.parameters().size(), values.cols());
    images.figures.assign(values.cols(), {});
    if (isLinear()) {
        applyMap(values, images);
        return;
    }
    for (Index j = 0; j < values.cols(); ++j) {
        try {
            Outcome outcome = fit(values.col(j), source_ ? batch.methods[*source_].parameters.col(j) : Vector());
            const Iterate& best = outcome.best;
            images.parameters.col(j) = best.parameters;
            images.figures[j] = std::move(outcome.details);
            if (const auto* source = dynamic_cast<const HasDerived*>(&model)) {
                const Quantities derived = source->derived({best.parameters, *best.solution, {}});
                images.figures[j].insert(images.figures[j].end(), derived.begin(), derived.end());
            }
        } catch (...) {
            images.parameters.col(j).setConstant(std::numeric_limits<double>::quiet_NaN());
            logWarning(fmt::format("\"{}\" failed on frame {}: {}", name_, batch.numbers[j], currentFailure()));
        }
    }
}

} // namespace lenz
