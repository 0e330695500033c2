#include <lenz/sdk/table.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <numbers>
#include <sstream>

namespace lenz {
namespace {

using Row = std::vector<std::string>;
constexpr double missing = std::numeric_limits<double>::quiet_NaN();

std::string trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) return "";
    return std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first));
}

std::string lowered(std::string text) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    text = result + text.substr(done);
}

/// NaN for a missing value, and nothing for other text.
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

struct Line {
    int number;
    std::string text;
    bool comment;
};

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
        const bool comment =
            (start.starts_with('#') && !start.starts_with("#N/A")) || start.starts_with('%') || start.starts_with("//");
        lines.push_back({number, comment ? start.substr(start.starts_with('/') ? 2 : 1) : line, comment});
    }
    return lines;
}

/// The one that gives the most numbers. Semicolons and tabs go first: beside them, commas are decimal marks.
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

/// The factor to SI units, with angles in degrees.
std::optional<double> unitFactor(std::string_view unit) {
    constexpr std::array<std::string_view, 26> bases{"",  "-",   "1",   "m",    "s",    "Hz",  "V", "A",      "Ω",
                                                     "Ω", "Ohm", "ohm", "Ohms", "ohms", "F",   "H", "Wb",     "T",
                                                     "S", "V/m", "A/m", "S/m",  "V/A",  "deg", "°", "degrees"};
    constexpr std::array<std::pair<std::string_view, double>, 11> prefixes{{{"f", 1e-15},
                                                                            {"p", 1e-12},
                                                                            {"n", 1e-9},
                                                                            {"u", 1e-6},
                                                                            {"µ", 1e-6},
                                                                            {"μ", 1e-6},
                                                                            {"m", 1e-3},
                                                                            {"c", 1e-2},
                                                                            {"k", 1e3},
                                                                            {"M", 1e6},
                                                                            {"G", 1e9}}};
    if (std::ranges::count(bases, unit) > 0) return 1;
    if (unit == "rad") return 180 / std::numbers::pi;
    for (const auto& [prefix, factor] : prefixes) {
        if (unit.size() > prefix.size() && unit.starts_with(prefix) &&
            std::ranges::count(bases, unit.substr(prefix.size())) > 0)
            return factor;
    }
    return std::nullopt;
}

bool isData(const Row& cells) {
    const auto isWord = [](const std::string& cell) { return !parseNumber(cell); };
    const auto numbers = std::ranges::count_if(cells, holdsNumber);
    return numbers > 0 && numbers >= std::ranges::count_if(cells, isWord);
}

} // namespace

TextTable::TextTable(const std::filesystem::path& file) : source_(file.string()) {
    const std::vector<Line> lines = filledLines(file);
    const char separator = findSeparator(lines);
    const auto cellsOf = [&](const Line& line) { return splitCells(line.text, separator); };
    const auto last = std::find_if(lines.rbegin(), lines.rend(),
                                   [&](const Line& line) { return !line.comment && isData(cellsOf(line)); });
    if (last == lines.rend()) throw InputError(source_ + ": there are no rows of numbers.");

    // The header is the last row of words before the first row of numbers; a comment serves if nothing else does.
    Row names;
    bool named = false;
    for (const Line& line : lines) {
        Row cells = cellsOf(line);
        const bool wide = 2 * cells.size() > cellsOf(*last).size();
        if (rows_.empty() && (line.comment || !isData(cells) || !wide)) {
            if (line.comment ? !named && cells.size() == cellsOf(*last).size() : wide && !isData(cells)) {
                names = std::move(cells);
                named = !line.comment;
            }
        } else if (!line.comment) {
            rows_.push_back(std::move(cells));
            lines_.push_back(line.number);
        }
    }
    while (!names.empty() && names.back().empty()) names.pop_back();
    for (const std::string& name : names) {
        const std::size_t open = name.find_first_of("([");
        header_.push_back(lowered(trimmed(name.substr(0, open))));
        units_.push_back(
            open == std::string::npos ? "" : trimmed(name.substr(open + 1, name.find_last_of(")]") - open - 1)));
        if (!header_.back().empty() && std::ranges::count(header_, header_.back()) > 1) {
            throw InputError(fmt::format("{}: two columns are called \"{}\".", source_, header_.back()));
        }
    }
    const std::size_t columns = names.empty() ? rows_.front().size() : names.size();
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        while (rows_[i].size() > columns && rows_[i].back().empty()) rows_[i].pop_back();
        if (rows_[i].size() == columns) continue;
        throw InputError(fmt::format("{}, line {}: {} cells, but the table has {} columns.", source_, lines_[i],
                                     rows_[i].size(), columns));
    }
}

std::optional<std::size_t> TextTable::column(std::string_view name) const {
    const auto found = std::ranges::find(header_, name);
    return found == header_.end() ? std::nullopt : std::optional<std::size_t>(found - header_.begin());
}

bool TextTable::isNumeric(std::size_t column) const {
    return std::ranges::any_of(rows_, [&](const Row& row) { return holdsNumber(row[column]); });
}

Vector TextTable::numbers(std::size_t column) const {
    const std::optional<double> factor = units_.empty() ? 1 : unitFactor(units_[column]);
    if (!factor)
        throw InputError(fmt::format("{}, column {}: unknown unit \"{}\".", source_, header_[column], units_[column]));
    Vector values(std::ssize(rows_));
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const std::optional<double> value = parseNumber(rows_[i][column]);
        if (!value) throw error(i, column, fmt::format("\"{}\" is not a number.", rows_[i][column]));
        values[static_cast<Index>(i)] = *factor * *value;
    }
    return values;
}

Vector TextTable::required(std::string_view name) const {
    const std::optional<std::size_t> index = column(name);
    if (!index)
        throw InputError(fmt::format("{}: the column \"{}\" is missing. {}", source_, name,
                                     header_.empty() ? "The table has no header."
                                                     : fmt::format("It has: {}.", fmt::join(header_, ", "))));
    Vector values = numbers(*index);
    for (Index i = 0; i < values.size(); ++i) {
        if (!std::isfinite(values[i])) throw error(i, *index, "a number is needed here.");
    }
    return values;
}

InputError TextTable::error(std::size_t row, std::size_t column, const std::string& message) const {
    return InputError(fmt::format("{}, line {}, column {}: {}", source_, lines_[row],
                                  header_.empty() ? fmt::to_string(column + 1) : header_[column], message));
}

} // namespace lenz
