#pragma once

#include <lenz/results.hpp>

#include <fmt/core.h>

namespace lenz {

/// A quality report for people to read: the rows left out, counted by their reasons, and then the figures.
[[nodiscard]] inline Quantities summaryOf(const Quality& quality) {
    std::map<std::string, std::vector<const Omission*>> byReason;
    for (const Omission& omission : quality.omissions) byReason[omission.reason].push_back(&omission);
    Quantities summary;
    for (const auto& [reason, rows] : byReason) {
        const std::string first = std::filesystem::path(rows.front()->place).filename();
        summary.push_back({"left_out", rows.size() == 1
                                           ? fmt::format("1 row: {} ({})", reason, first)
                                           : fmt::format("{} rows: {} (first {})", rows.size(), reason, first)});
    }
    summary.insert(summary.end(), quality.figures.begin(), quality.figures.end());
    return summary;
}

} // namespace lenz
