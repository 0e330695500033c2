#pragma once

#include <lenz/options.hpp>

#include <functional>

namespace lenz {

/// Shares out the jobs of a study. Its constructor throws Unsupported if it cannot work here.
class Executor {
public:
    static constexpr std::string_view kind = "executor";
    using Context = NoContext;
    /// Does the job of this number. It never throws, and is safe to call concurrently.
    using Worker = std::function<std::string(int job)>;

    virtual ~Executor() = default;

    /// It is called once. The answers are in the order of `jobs`, and empty for a job that was not done.
    [[nodiscard]] virtual std::vector<std::string> run(std::vector<int> jobs, const Worker& worker) = 0;
};

/// The capability of an executor that several processes run together. Only the leader's `jobs` are done, and only the
/// leader gets answers.
class Distributed {
public:
    virtual ~Distributed() = default;

    [[nodiscard]] virtual bool leads() const = 0;
};

} // namespace lenz
