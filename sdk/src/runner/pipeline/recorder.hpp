#pragma once

#include "../fit/fitted_problem.hpp"
#include "checkpoint.hpp"
#include "milestone.hpp"

#include <lenz/guard.hpp>
#include <lenz/runner/pipeline.hpp>

namespace lenz {

/// Throws the guard's fault unless the outcome is safe to use.
void checkOutcome(const Guard& guard, const Outcome& outcome, const Problem& problem, const ForwardModel& model);

/// Runs an algorithm, or resumes it. Keeps its history and its checkpoint, and its best iterate in case it throws.
class Recorder final : public Monitor {
public:
    /// Where a method's milestone is kept.
    struct Bookmark {
        Checkpoint& checkpoint;
        std::uint64_t key;
        std::string options; ///< The algorithm's.
    };

    Recorder(MethodResult& result, const Observer& observer, Account& account, Bookmark bookmark)
        : result_(result), observer_(observer), account_(account), bookmark_(std::move(bookmark)) {}

    /// Throws only if the algorithm does so before its first iterate.
    [[nodiscard]] Outcome run(const Algorithm& algorithm, FittedProblem& problem);

    void record(const Iterate& iterate) override;
    void skip() override { ++iteration_; }
    bool cancelled() const override { return observer_.cancel != nullptr && *observer_.cancel; }
    int earlierIterations() const override { return earlierIterations_; }

private:
    /// Gives the outcome of a method that has ended. One that has not is made to go on from its last iterate.
    [[nodiscard]] std::optional<Outcome> takeUp(Milestone milestone, const Algorithm& algorithm,
                                                FittedProblem& problem);
    void keep(const Outcome& outcome, bool ended);

    MethodResult& result_;
    const Observer& observer_;
    Account& account_;
    Bookmark bookmark_;
    Fields fields_;
    int earlierIterations_ = 0;
    int iteration_ = 0;
    Iterate best_;
};

} // namespace lenz
