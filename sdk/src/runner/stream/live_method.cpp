#include "live_method.hpp"

#include "../pipeline/recorder.hpp"

#include <lenz/guard.hpp>
#include <lenz/linear_map.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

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
    lower_ = problem.unknowns().lower();
    upper_ = problem.unknowns().upper();
    measured_ = problem.comparison().measured();
}

void LiveMethod::applyMap(const ComplexMatrix& values, const Attempt& attempt, Batch::Images& images) {
    const FittedProblem& problem = *prepared_->problem;
    const Index count = values.cols();
    Matrix changes = Matrix::Zero(measured_.size(), count);
#pragma omp parallel for if (count > 1)
    for (Index j = 0; j < count; ++j)
        attempt(j, [&] { changes.col(j) = problem.comparison().measure(values.col(j)) - measured_; });
    steps_.noalias() = left_ * Matrix(right_ * changes);

    const ForwardModel& model = prepared_->account.model();
    const auto* quick = dynamic_cast<const HasQuickFigures*>(&model);
#pragma omp parallel for if (count > 1)
    for (Index j = 0; j < count; ++j) {
        attempt(j, [&] {
            steps_.col(j) = (origin_ + steps_.col(j)).cwiseMax(lower_).cwiseMin(upper_);
            images.parameters.col(j) = problem.mapping().parameters(steps_.col(j));
            if (quick != nullptr)
                images.figures[j] = Guard(model)([&] { return quick->quickFigures(images.parameters.col(j)); });
        });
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

void LiveMethod::fitEach(const ComplexMatrix& values, const Batch& batch, const Attempt& attempt,
                         Batch::Images& images) {
    const ForwardModel& model = prepared_->account.model();
    const auto* source = dynamic_cast<const HasDerived*>(&model);
    for (Index j = 0; j < values.cols(); ++j) {
        attempt(j, [&] {
            Outcome outcome = fit(values.col(j), source_ ? batch.methods[*source_].parameters.col(j) : Vector());
            const Iterate& best = outcome.best;
            images.parameters.col(j) = best.parameters;
            images.figures[j] = std::move(outcome.details);
            if (source == nullptr) return;
            std::ranges::move(Guard(model)([&] { return source->derived({best.parameters, *best.solution, {}}); }),
                              std::back_inserter(images.figures[j]));
        });
    }
}

void LiveMethod::image(const ComplexMatrix& values, const Batch& batch, Batch::Images& images) {
    images.parameters.resize(prepared_->account.model().parameters().size(), values.cols());
    images.figures.assign(values.cols(), {});
    std::vector<std::optional<std::string>> failures(values.cols());
    const Attempt attempt = [&](Index frame, const std::function<void()>& work) {
        try {
            if (!failures[frame]) work();
        } catch (...) {
            failures[frame] = currentFailure();
        }
    };
    isLinear() ? applyMap(values, attempt, images) : fitEach(values, batch, attempt, images);
    for (Index j = 0; j < values.cols(); ++j) {
        const std::optional<std::string>& failure = failures[j];
        if (!failure) continue;
        images.parameters.col(j).setConstant(std::numeric_limits<double>::quiet_NaN());
        logWarning(fmt::format("\"{}\" failed on frame {}: {}", name_, batch.numbers[j], *failure));
    }
}

} // namespace lenz
