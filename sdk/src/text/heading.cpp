#include "heading.hpp"

#include <algorithm>

namespace lenz::tokens {
namespace {

bool isData(const Row& cells) {
    const auto numbers = std::ranges::count_if(cells, holdsNumber);
    const auto words = std::ranges::count_if(cells, [](const std::string& cell) { return !parseComplex(cell); });
    return numbers > 0 && numbers >= words;
}

bool isAllMissing(const Row& cells) {
    return std::ranges::all_of(cells, [](const std::string& cell) { return parseNumber(cell).has_value(); });
}

/// False, with the names as they were, unless `cells` are a unit for each.
bool joinUnits(Row& names, const Row& cells) {
    if (cells.size() != names.size()) return false;
    Row joined = names;
    for (std::size_t j = 0; j < cells.size(); ++j) {
        std::string unit = cells[j];
        std::erase_if(unit, [](char c) { return std::string_view("()[]").find(c) != std::string::npos; });
        if (!parseUnit(unit)) return false;
        if (nameAndUnit(names[j]).second.empty()) joined[j] += " (" + unit + ")";
    }
    names = std::move(joined);
    return true;
}

} // namespace

Heading::Heading(const std::vector<Line>& lines) : separator(findSeparator(lines)), firstData(lines.size()) {
    std::size_t width = 0;
    for (auto line = lines.rbegin(); line != lines.rend() && width == 0; ++line) {
        if (const Row cells = splitCells(line->text, separator); !line->comment && isData(cells)) width = cells.size();
    }
    if (width == 0) return;
    bool named = false;
    for (firstData = 0; firstData < lines.size(); ++firstData) {
        Row cells = splitCells(lines[firstData].text, separator);
        const bool wide = 2 * cells.size() > width;
        if (!lines[firstData].comment && (wide || named) && (isData(cells) || isAllMissing(cells))) return;
        const bool filled = 2 * (cells.size() - std::ranges::count(cells, "")) > width; // A title may be padded.
        if (separator == ' ' && cells.size() > width) cells = joinBrackets(cells);
        if (lines[firstData].comment) {
            if (!named && filled && cells.size() == width) names = std::move(cells);
        } else if (!(named && joinUnits(names, cells)) && filled) {
            names = std::move(cells);
            named = true;
        }
    }
}

} // namespace lenz::tokens
