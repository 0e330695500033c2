#pragma once

#include "../fit/fitted_problem.hpp"
#include "checkpoint.hpp"
#include "experiment.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/diagnostic.hpp>
#include <lenz/runner/pipeline.hpp>

namespace lenz {

/// A method wired for one start, and what its algorithm made of that.
struct Prepared {
    /// `shared` is null if no Jacobian is worth keeping.
    Prepared(const Experiment& experiment, std::shared_ptr<std::list<SharedJacobian>> shared)
        : jacobians(std::move(shared)), account(*experiment.model, experiment.solutions, jacobians.get()) {}

    std::shared_ptr<std::list<SharedJacobian>> jacobians;
    Account account;
    std::unique_ptr<FittedProblem> problem;
    std::shared_ptr<const Algorithm> algorithm;
    std::vector<std::shared_ptr<const Diagnostic>> diagnostics;
    Outcome outcome{};
};

/// One entry of "methods".
class Method {
public:
    /// Checks the name, and that each start or prior names one of the `earlier` methods.
    Method(const Registry& registry, const Experiment& experiment, Options options, const std::vector<Method>& earlier);

    /// Wires the problem and the algorithm without solving, and gives the bytes of the dense Jacobian.
    [[nodiscard]] double check() const;

    [[nodiscard]] bool startsFrom(const std::string& name) const;

    /// Never throws: a failure is the result's status, with the best iterate. Call it once.
    /// `kept`, unless null, receives what the best start left, to be run on further frames.
    [[nodiscard]] MethodResult run(const std::vector<MethodResult>& earlier, const Observer& observer,
                                   Checkpoint& checkpoint, std::unique_ptr<Prepared>* kept = nullptr);

private:
    struct Start {
        Vector parameters;
        Vector background;
        bool fromMethod = false;
        Vector prior; ///< Empty for the background.
    };

    [[nodiscard]] Start startAt(const Options& start, const std::vector<MethodResult>* earlier) const;
    [[nodiscard]] std::vector<Options> starts() const;
    [[nodiscard]] Comparison compare(const std::vector<Index>& channels, const Dataset& data, const Start& start,
                                     Account& account, Effort effort) const;
    void wire(const Start& start, Prepared& wiring, Effort effort) const;
    void runFrom(const Start& start, Prepared& wiring, const Observer& observer, Checkpoint& checkpoint,
                 MethodResult& result) const;
    /// The same for any number of iterations, so that a method that ran out of them can go on with more.
    [[nodiscard]] std::uint64_t checkpointKey(const Start& start) const;
    /// Adds what the model derives from the outcome, the diagnostics and the scores.
    void describe(const Prepared& wiring, MethodResult& result) const;

    const Registry* registry_;
    const Experiment* experiment_;
    Options options_;
    std::string name_;
    std::string fit_;
    std::shared_ptr<std::list<SharedJacobian>> jacobians_; ///< Of those with the same start, until the last has run.
};

[[nodiscard]] std::vector<Method> methodsOf(const Registry& registry, const Options& pipeline,
                                            const Experiment& experiment);

} // namespace lenz
