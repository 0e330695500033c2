#include "recorder.hpp"

#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {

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

std::optional<Outcome> Recorder::takeUp(Milestone milestone, const Algorithm& algorithm, FittedProblem& problem) {
    Outcome& outcome = milestone.outcome;
    const bool ended = milestone.endedUnder == bookmark_.options;
    if (!ended && (!algorithm.continues() || milestone.history.empty())) return std::nullopt;
    account_.charge(milestone.work);
    result_.history = std::move(milestone.history);
    if (ended) {
        logInfo(fmt::format("\"{}\" had already ended.", result_.name));
        outcome.best.solution = account_.solve(outcome.best.parameters);
        return std::move(outcome);
    }
    iteration_ = earlierIterations_ = result_.iterations();
    result_.history.pop_back(); // The algorithm records it again, as its start.
    problem.continueFrom(outcome.best);
    logInfo(fmt::format("\"{}\" goes on from iteration {}.", result_.name, iteration_));
    return std::nullopt;
}

void Recorder::keep(const Outcome& outcome, bool ended) {
    if (!bookmark_.checkpoint.enabled()) return;
    const Milestone milestone{result_.history, account_.work(), outcome, ended ? bookmark_.options : ""};
    bookmark_.checkpoint.keep(bookmark_.key, stored(milestone, fields_));
}

Outcome Recorder::run(const Algorithm& algorithm, FittedProblem& problem) {
    for (const Layout* layout : {&problem.unknowns(), &problem.mapping().parameterLayout()}) {
        for (const Block& block : layout->blocks()) fields_.push_back(block.field);
    }
    if (const Json* earlier = bookmark_.checkpoint.find(bookmark_.key)) {
        if (auto outcome = takeUp(restored(*earlier, fields_), algorithm, problem)) return std::move(*outcome);
    }
    try {
        const Guard guard(algorithm);
        Outcome outcome = guard([&] {
            return observer_.intercept ? observer_.intercept(result_.name, algorithm, problem, *this)
                                       : algorithm.run(problem, *this);
        });
        checkOutcome(guard, outcome, problem, account_.model());
        keep(outcome, !cancelled());
        return outcome;
    } catch (...) {
        if (!best_.solution) throw;
        return {.status = Status::Failed, .reason = currentFailure(), .best = best_};
    }
}

void Recorder::record(const Iterate& iterate) {
    if (!best_.solution || iterate.misfit() <= best_.misfit()) best_ = iterate;
    result_.history.push_back({iteration_++, iterate.chi2, account_.work().seconds});
    if (bookmark_.checkpoint.due()) keep({.best = iterate}, false);
    if (observer_.progress) observer_.progress(result_.name, result_.iterations(), iterate.chi2);
}

} // namespace lenz
