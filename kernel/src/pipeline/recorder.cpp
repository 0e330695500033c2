#include "recorder.hpp"

#include <algorithm>

namespace lenz {
namespace {

void checkOutcome(const Guard& guard, const Outcome& outcome, const Problem& problem, const ForwardModel& model) {
    const Iterate& best = outcome.best;
    if (!best.solution) throw guard.fault("returned no iterate.");
    guard.expect("unknowns", best.unknowns.size(), problem.unknowns().size());
    guard.expect("parameters", best.parameters.size(), model.parameters().size());
    guard.expect("predicted values", best.solution->data.size(), model.channels().size());
    if (best.unknowns.hasNaN() || best.parameters.hasNaN()) throw guard.fault("returned an iterate with NaN.");
    if (outcome.covarianceFactor.size() > 0)
        guard.expect("rows of the covariance's factor", outcome.covarianceFactor.rows(), best.unknowns.size());
    const std::vector<Block>& blocks = problem.unknowns().blocks();
    const auto image = std::ranges::find(blocks, Role::Image, &Block::role);
    if (!outcome.labels.empty())
        guard.expect("labels", std::ssize(outcome.labels), image == blocks.end() ? 0 : image->size());
}

} // namespace

Outcome Recorder::run(const Algorithm& algorithm, const Problem& problem) {
    try {
        const Guard guard(algorithm);
        Outcome outcome = guard([&] {
            return observer_.intercept ? observer_.intercept(result_.name, algorithm, problem, *this)
                                       : algorithm.run(problem, *this);
        });
        checkOutcome(guard, outcome, problem, account_.model());
        return outcome;
    } catch (...) {
        if (!best_.solution) throw;
        return {.status = Status::Failed, .reason = currentFailure(), .best = best_};
    }
}

void Recorder::record(const Iterate& iterate) {
    if (!best_.solution || iterate.misfit() <= best_.misfit()) best_ = iterate;
    result_.history.push_back({iteration_++, iterate.chi2, account_.work().seconds});
    if (observer_.progress) observer_.progress(result_.name, result_.iterations(), iterate.chi2);
}

} // namespace lenz
