#pragma once

#include <lenz/algebra.hpp>

#include <list>
#include <map>
#include <optional>

namespace lenz {

/// Pairs the rows of two tables that may repeat channels: the n-th repeat in one with the n-th in the other, or with
/// the last.
class Repeats {
public:
    /// Notes the next row of the table in which partners are sought.
    void add(Index channel, Index row) { rows_[channel].push_back(row); }

    /// The partner of the other table's next row. Nothing if this one lacks the channel.
    [[nodiscard]] std::optional<Index> take(Index channel) {
        const auto found = rows_.find(channel);
        if (found == rows_.end()) return std::nullopt;
        const Index row = found->second.front();
        if (found->second.size() > 1) found->second.pop_front();
        return row;
    }

    /// By channel.
    [[nodiscard]] const std::map<Index, std::list<Index>>& rows() const { return rows_; }

private:
    std::map<Index, std::list<Index>> rows_;
};

} // namespace lenz
