#pragma once

#include "../fit/account.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/guard.hpp>
#include <lenz/pipeline.hpp>

namespace lenz {

/// Keeps a method's history, and its best iterate in case the algorithm throws.
class Recorder final : public Monitor {
public:
    Recorder(MethodResult& result, const Observer& observer, const Account& account)
        : result_(result), observer_(observer), account_(account) {}

    /// Throws only if the algorithm does so before its first iterate.
    [[nodiscard]] Outcome run(const Algorithm& algorithm, const Problem& problem);

    void record(const Iterate& iterate) override;
    void skip() override { ++iteration_; }
    bool cancelled() const override { return observer_.cancel != nullptr && *observer_.cancel; }

private:
    MethodResult& result_;
    const Observer& observer_;
    const Account& account_;
    int iteration_ = 0;
    Iterate best_;
};

} // namespace lenz
