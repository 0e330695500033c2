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

    /// Where several processes run the same study, one of them leads.
    [[nodiscard]] virtual bool leads() const { return true; }

    /// Every process calls it once. The leader's `jobs` are done, and the leader gets their answers in that order.
    /// An answer is empty if its job was not done.
    [[nodiscard]] virtual std::vector<std::string> run(std::vector<int> jobs, const Worker& worker) = 0;
};

} // namespace lenz
