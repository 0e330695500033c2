#pragma once

#include "../fit/comparison.hpp"
#include "experiment.hpp"

#include <lenz/pipeline.hpp>

namespace lenz {

/// One entry of "methods".
class Method {
public:
    /// Checks the name, and that each start names one of the `earlier` methods.
    Method(const Registry& registry, const Experiment& experiment, Options options, const std::vector<Method>& earlier);

    /// Wires the problem and the algorithm without solving, and gives the bytes of the dense Jacobian.
    [[nodiscard]] double check() const;

    [[nodiscard]] bool startsFrom(const std::string& name) const;

    /// Never throws: a failure is the result's status, with the last iterate.
    [[nodiscard]] MethodResult run(const std::vector<MethodResult>& earlier, const Observer& observer) const;

private:
    struct Start {
        Vector parameters;
        Vector background;
        bool fromMethod = false;
    };
    struct Wiring;

    [[nodiscard]] Start startAt(const Options& start, const std::vector<MethodResult>* earlier) const;
    [[nodiscard]] std::vector<Options> starts() const;
    [[nodiscard]] Comparison compare(const std::vector<Index>& channels, const Dataset& data, const Start& start,
                                     Effort effort) const;
    [[nodiscard]] Wiring wire(const Start& start, Effort effort) const;
    void runFrom(const Start& start, const Observer& observer, MethodResult& result) const;

    const Registry* registry_;
    const Experiment* experiment_;
    Options options_;
    std::string name_;
    std::string fit_;
};

} // namespace lenz
