#include <lenz/sdk/tokens.hpp>

#include <lenz/text.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <sstream>

namespace lenz::tokens {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    text = result + text.substr(done);
}

/// A spreadsheet's error values begin like comments, but are cells.
bool isComment(std::string_view line) {
    constexpr std::array<std::string_view, 7> errors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NUM!", "#NAME?",  "#NULL!"};
    if (std::ranges::any_of(errors, [&](std::string_view error) { return line.starts_with(error); })) return false;
    return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

} // namespace

std::string trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) return "";
    return std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first));
}

std::string lowered(std::string text) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

std::optional<double> parseNumber(std::string cell) {
    if (std::ranges::count(cell, ',') == 1 && cell.find('.') == std::string::npos) std::ranges::replace(cell, ',', '.');
    const char* end = cell.data() + cell.size();
    double value = 0;
    const auto [stop, failure] = std::from_chars(cell.data() + (cell.starts_with('+') ? 1 : 0), end, value);
    if (failure == std::errc() && stop == end) return value;
    const std::string word = lowered(cell);
    if (word.empty() || word == "na" || word == "n/a" || word == "#n/a" || word == "null") return missing;
    return std::nullopt;
}

bool holdsNumber(const std::string& cell) { return !std::isnan(parseNumber(cell).value_or(missing)); }

Row splitCells(std::string_view line, char separator) {
    Row cells(1);
    bool quoted = false;
    for (const char c : line) {
        if (c == '"') {
            quoted = !quoted;
        } else if (c != separator || quoted) {
            cells.back() += c;
        } else if (separator != ' ' || !cells.back().empty()) {
            cells.emplace_back();
        }
    }
    for (std::string& cell : cells) cell = trimmed(cell);
    if (separator == ' ' && cells.back().empty()) cells.pop_back();
    return cells;
}

std::vector<Line> filledLines(const std::filesystem::path& file) {
    std::string text = readText(file);
    replaceAll(text, "\u2212", "-");
    replaceAll(text, "\u00A0", " ");
    std::erase(text, '\x1A'); // The end-of-file mark of DOS.
    std::istringstream stream(text);
    std::vector<Line> lines;
    int number = 0;
    for (std::string line; std::getline(stream, line);) {
        ++number;
        if (line.find_first_not_of(" \t,;\"") == std::string::npos) continue;
        const std::string start = trimmed(line);
        const bool comment = isComment(start);
        lines.push_back({number, comment ? start.substr(start.starts_with('/') ? 2 : 1) : line, comment});
    }
    return lines;
}

char findSeparator(const std::vector<Line>& lines) {
    const auto numbersWith = [&](char separator) {
        std::ptrdiff_t count = 0;
        for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 200) {
            const Row cells = splitCells(lines[i].text, separator);
            if (!lines[i].comment && cells.size() > 1) count += std::ranges::count_if(cells, holdsNumber);
        }
        return count;
    };
    for (const char separator : {';', '\t', '|'}) {
        if (numbersWith(separator) > 0) return separator;
    }
    return numbersWith(' ') > numbersWith(',') ? ' ' : ',';
}

} // namespace lenz::tokens
