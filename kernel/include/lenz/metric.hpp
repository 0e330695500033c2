#pragma once

#include <lenz/results.hpp>

namespace lenz {

/// Scores a result against the truth.
class Metric {
public:
    static constexpr std::string_view kind = "metric";
    using Context = NoContext;

    virtual ~Metric() = default;

    /// Gives nothing where it does not apply. The two may lie on different meshes.
    [[nodiscard]] virtual Quantities score(const State& result, const State& truth) const = 0;
};

} // namespace lenz
