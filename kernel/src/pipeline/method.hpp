#pragma once

#include "../fit/account.hpp"
#include "../fit/comparison.hpp"
#include "checkpoint.hpp"
#include "experiment.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/pipeline.hpp>

namespace lenz {

/// One entry of "methods".
class Method {
public:
    /// Checks the name, and that each start or prior names one of the `earlier` methods.
    Method(const Registry& registry, const Experiment& experiment, Options options, const std::vector<Method>& earlier);

    /// Wires the problem and the algorithm without solving, and gives the bytes of the dense Jacobian.
    [[nodiscard]] double check() const;

    [[nodiscard]] bool startsFrom(const std::string& name) const;

    /// Never throws: a failure is the result's status, with the best iterate. Call it once.
    [[nodiscard]] MethodResult run(const std::vector<MethodResult>& earlier, const Observer& observer,
                                   Checkpoint& checkpoint);

private:
    struct Start {
        Vector parameters;
        Vector background;
        bool fromMethod = false;
        Vector prior; ///< Empty for the background.
    };
    struct Wiring;

    [[nodiscard]] Start startAt(const Options& start, const std::vector<MethodResult>* earlier) const;
    [[nodiscard]] std::vector<Options> starts() const;
    [[nodiscard]] Comparison compare(const std::vector<Index>& channels, const Dataset& data, const Start& start,
                                     Account& account, Effort effort) const;
    [[nodiscard]] Wiring wire(const Start& start, Account& account, Effort effort) const;
    void runFrom(const Start& start, Account& account, const Observer& observer, Checkpoint& checkpoint,
                 MethodResult& result) const;
    /// The same for any number of iterations, so that a method that ran out of them can go on with more.
    [[nodiscard]] std::uint64_t checkpointKey(const Start& start) const;
    /// Adds what the model derives from the outcome, the diagnostics and the scores.
    void describe(const Wiring& wiring, const Outcome& outcome, MethodResult& result) const;

    const Registry* registry_;
    const Experiment* experiment_;
    Options options_;
    std::string name_;
    std::string fit_;
    std::shared_ptr<std::list<SharedJacobian>> jacobians_; ///< Of those with the same start, until the last has run.
};

} // namespace lenz
