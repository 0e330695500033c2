#pragma once

#include <lenz/sdk/table.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// From a text file to lines, cells and numbers.

namespace lenz::tokens {

using Row = std::vector<std::string>;

struct Line {
    int number;
    std::string text; ///< Without a comment's mark.
    bool comment;
};

/// The lines that hold more than separators.
[[nodiscard]] std::vector<Line> filledLines(const std::filesystem::path& file);

/// The one that gives the most numbers. Semicolons and tabs go first: beside them, commas are decimal marks.
[[nodiscard]] char findSeparator(const std::vector<Line>& lines);

[[nodiscard]] Row splitCells(std::string_view line, char separator);

/// NaN for a missing value, and nothing for other text.
[[nodiscard]] std::optional<double> parseNumber(std::string cell);
[[nodiscard]] bool holdsNumber(const std::string& cell);

/// Nothing for an unknown unit, or one whose case leaves a doubt.
[[nodiscard]] std::optional<TextTable::Unit> parseUnit(const std::string& text);

[[nodiscard]] std::string trimmed(std::string_view text);
[[nodiscard]] std::string lowered(std::string text);

} // namespace lenz::tokens
