#pragma once

#include <lenz/algebra.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// From a text file to lines, cells and numbers. Every text reader goes through these.

namespace lenz::tokens {

using Row = std::vector<std::string>;

struct Line {
    int number;
    std::string text; ///< Without a comment's mark.
    bool comment;
};

struct Unit {
    std::string base;  ///< The SI unit, or "°". Empty if none is stated.
    double factor = 1; ///< To that unit.
};

/// The lines that hold more than separators.
[[nodiscard]] std::vector<Line> filledLines(const std::filesystem::path& file);

/// The first of those, to recognize a format by. None for a folder, or for a file that is not text.
[[nodiscard]] std::vector<Line> openingLines(const std::filesystem::path& file);

/// The one that gives the most numbers. Semicolons and tabs go first: beside them, commas are decimal marks.
[[nodiscard]] char findSeparator(const std::vector<Line>& lines);

/// The separator ' ' stands for any run of spaces and tabs.
[[nodiscard]] Row splitCells(std::string_view line, char separator);

/// Joins each "(mV)" to the name before it, in a header that was split at spaces.
[[nodiscard]] Row joinBrackets(const Row& cells);

/// "value (mV)", "value [mV]" and "value/mV" as the name in lower case, and the unit.
[[nodiscard]] std::pair<std::string, std::string> nameAndUnit(const std::string& cell);

/// NaN for a missing value, and nothing for other text.
[[nodiscard]] std::optional<double> parseNumber(std::string cell);
/// As `parseNumber`, and also "1+2i", "-2j" and "(1+2j)".
[[nodiscard]] std::optional<Complex> parseComplex(std::string cell);
/// Nothing unless it is one of 0, 1, 2 and so on, up to 10⁹.
[[nodiscard]] std::optional<int> parseCount(const std::string& cell);
/// Whether it is a real or complex number, and not a missing one.
[[nodiscard]] bool holdsNumber(const std::string& cell);

/// Nothing for an unknown unit, or one whose case leaves a doubt.
[[nodiscard]] std::optional<Unit> parseUnit(const std::string& text);

[[nodiscard]] std::string trimmed(std::string_view text);
[[nodiscard]] std::string lowered(std::string text);

} // namespace lenz::tokens
