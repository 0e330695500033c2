#pragma once

#include <lenz/algorithm.hpp>
#include <lenz/results.hpp>

namespace lenz {

/// How far a method has come from one start.
struct Milestone {
    std::vector<MethodResult::Step> history;
    Work work;
    /// Its `best` is the last iterate. A stored one has no solution.
    Outcome outcome;
    /// The algorithm's options, if it came to an end by itself. Otherwise empty, and only `best` counts.
    std::string endedUnder;
};

/// The fields that maps may lie on. They are stored as places in this list.
using Fields = std::vector<std::shared_ptr<const Field>>;

/// An outcome with a map on another field is stored as unfinished.
[[nodiscard]] Json stored(const Milestone& milestone, const Fields& fields);
[[nodiscard]] Milestone restored(const Json& json, const Fields& fields);

} // namespace lenz
