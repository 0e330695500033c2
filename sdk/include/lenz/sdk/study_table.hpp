#pragma once

#include <lenz/study_results.hpp>

#include <fmt/core.h>

namespace lenz {

/// A study's rows as people read them, under a header: each figure as "mean ± spread". At most `figures` are shown.
[[nodiscard]] inline std::vector<std::vector<std::string>> studyTable(const StudyResults& study, std::size_t figures) {
    figures = std::min(figures, study.figures.size());
    std::vector<std::vector<std::string>> table(1);
    for (const Quantity& option : study.points.front()) table[0].push_back(option.name);
    table[0].insert(table[0].end(), {"method", "runs", "failed"});
    for (std::size_t i = 0; i < figures; ++i) {
        const std::string& unit = study.units.at(study.figures[i]);
        table[0].push_back(unit.empty() ? study.figures[i] : fmt::format("{} ({})", study.figures[i], unit));
    }
    for (const StudyResults::Row& row : study.rows) {
        std::vector<std::string>& cells = table.emplace_back();
        for (const Quantity& option : study.points[row.point]) cells.push_back(toText(option));
        cells.insert(cells.end(), {row.method, std::to_string(row.runs), std::to_string(row.failed)});
        for (std::size_t i = 0; i < figures; ++i) {
            const auto found = row.figures.find(study.figures[i]);
            std::string& cell = cells.emplace_back();
            if (found == row.figures.end()) continue;
            cell = fmt::format("{:.4g}", found->second.mean);
            if (!std::isnan(found->second.spread)) cell += fmt::format(" ± {:.2g}", found->second.spread);
        }
    }
    return table;
}

} // namespace lenz
