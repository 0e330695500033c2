#include <lenz/sdk/table.hpp>

#include "heading.hpp"

#include <lenz/log.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz {

using namespace tokens;

namespace {

bool isSummary(const Row& cells) {
    constexpr std::array words{"total", "totals", "grand total", "sum", "mean", "average"};
    const auto first = std::ranges::find_if_not(cells, &std::string::empty);
    return first != cells.end() && std::ranges::count(words, lowered(*first)) > 0;
}

/// A header that was put in capitals has lost the difference between milli and mega.
bool hasDoubtfulPrefix(const std::string& cell) {
    const auto isSmall = [](char c) { return c >= 'a' && c <= 'z'; };
    const auto [name, unit] = nameAndUnit(cell);
    return name.size() > 2 && std::ranges::none_of(cell, isSmall) && parseUnit(unit).value_or(Unit()).factor == 1e6;
}

} // namespace

TextTable::TextTable(std::string source, const std::vector<Line>& lines) : source_(std::move(source)) {
    Heading heading(lines);
    if (heading.firstData == lines.size()) throw InputError(source_ + ": there are no rows of numbers.");
    for (std::size_t i = heading.firstData; i < lines.size(); ++i) {
        if (lines[i].comment) continue;
        Row cells = splitCells(lines[i].text, heading.separator);
        if (cells == heading.names) continue; // Files that were joined repeat their header.
        if (i > heading.firstData && i + 3 >= lines.size() && isSummary(cells)) {
            logWarning(
                fmt::format("{}, line {}: this row sums up the others, and is not read.", source_, lines[i].number));
            continue;
        }
        rows_.push_back(std::move(cells));
        lines_.push_back(lines[i].number);
    }
    takeHeader(std::move(heading.names));
}

TextTable::TextTable(std::string source, Row header, std::vector<Row> rows, std::vector<int> lines)
    : source_(std::move(source)), rows_(std::move(rows)), lines_(std::move(lines)) {
    takeHeader(std::move(header));
}

std::vector<std::string> TextTable::headerOf(const std::filesystem::path& file) {
    Row names = Heading(openingLines(file)).names;
    for (std::string& name : names) name = nameAndUnit(name).first;
    return names;
}

void TextTable::takeHeader(Row names) {
    while (!names.empty() && names.back().empty()) names.pop_back();
    for (const std::string& cell : names) {
        std::tie(header_.emplace_back(), units_.emplace_back()) = nameAndUnit(cell);
        if (!hasDoubtfulPrefix(cell)) continue;
        throw InputError(fmt::format(
            "{}: in the capitals of \"{}\", M may be milli or mega. Write the name in lower case.", source_, cell));
    }
    const auto emptyAtEnd = [](const Row& row) { return row.size() > 1 && row.back().empty(); };
    if (header_.empty() && std::ranges::all_of(rows_, emptyAtEnd)) {
        for (Row& row : rows_) row.pop_back();
    }
    const std::size_t columns = header_.empty() ? width() : header_.size();
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        while (rows_[i].size() > columns && rows_[i].back().empty()) rows_[i].pop_back();
        if (rows_[i].size() == columns) continue;
        throw InputError(fmt::format("{}, line {}: {} cells, but the table has {} columns.", source_, lines_[i],
                                     rows_[i].size(), columns));
    }
}

std::optional<std::size_t> TextTable::column(std::string_view name) const {
    const auto found = std::ranges::find(header_, name);
    if (found == header_.end()) return std::nullopt;
    if (std::ranges::count(header_, name) > 1)
        throw InputError(fmt::format("{}: two columns are called \"{}\".", source_, name));
    return found - header_.begin();
}

std::optional<std::size_t> TextTable::anyColumn(const std::vector<std::string>& names) const {
    const auto found = std::ranges::find_first_of(names, header_);
    return found == names.end() ? std::nullopt : column(*found);
}

std::size_t TextTable::requiredColumn(const std::vector<std::string>& names) const {
    if (const std::optional<std::size_t> found = anyColumn(names)) return *found;
    throw InputError(fmt::format("{}: the column \"{}\" is missing. {}", source_, names.front(),
                                 header_.empty() ? "The table has no header."
                                                 : fmt::format("It has: {}.", fmt::join(header_, ", "))));
}

bool TextTable::isNumeric(std::size_t column) const {
    return std::ranges::any_of(rows_, [&](const Row& row) { return holdsNumber(row[column]); });
}

Unit TextTable::unit(std::size_t column) const {
    if (units_.empty()) return {};
    if (const std::optional<Unit> parsed = parseUnit(units_[column])) return *parsed;
    throw InputError(fmt::format("{}, column {}: unknown unit \"{}\".", source_, header_[column], units_[column]));
}

/// Beside "2.5", the cell "1,234" may be a thousand.
void TextTable::refuseMixedMarks(std::size_t column) const {
    for (const auto& [mark, other] : {std::pair(',', '.'), std::pair('.', ',')}) {
        const auto lastMarkIs = [&](char wanted, const Row& row) {
            const std::size_t last = row[column].find_last_of(",.");
            return last != std::string::npos && row[column][last] == wanted;
        };
        if (std::ranges::none_of(rows_, [&, c = other](const Row& row) { return lastMarkIs(c, row); })) continue;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::string& cell = rows_[i][column];
            const std::size_t start = cell.find_first_not_of("+-");
            const std::size_t at = cell.find_first_of(",.");
            if (at == std::string::npos || cell[at] != mark || at + 4 != cell.size()) continue;
            if (at == start || at > start + 3 || cell[start] == '0') continue;
            throw error(i, column,
                        fmt::format("\"{}\" is ambiguous, since other rows have '{}' as their decimal mark. Save the "
                                    "numbers without separators of thousands.",
                                    cell, other));
        }
    }
}

ComplexVector TextTable::complexNumbers(std::size_t column) const {
    if (column >= width()) throw InputError(fmt::format("{}: its column {} is missing.", source_, column + 1));
    const double factor = unit(column).factor;
    refuseMixedMarks(column);
    ComplexVector values(size());
    for (Index i = 0; i < size(); ++i) {
        const std::optional<Complex> value = parseComplex(rows_[i][column]);
        if (!value) throw error(i, column, fmt::format("\"{}\" is not a number.", rows_[i][column]));
        values[i] = factor * *value;
    }
    return values;
}

Vector TextTable::numbers(std::size_t column) const {
    const ComplexVector values = complexNumbers(column);
    for (Index i = 0; i < size(); ++i) {
        if (values[i].imag() != 0) throw error(i, column, fmt::format("\"{}\" is not real.", rows_[i][column]));
    }
    return values.real();
}

Vector TextTable::numbers(std::size_t column, const Unit& usual) const {
    const Unit stated = unit(column);
    if (stated.base.empty() && stated.factor == 1) return usual.factor * numbers(column);
    if (stated.base == usual.base) return numbers(column);
    throw InputError(fmt::format("{}, column {}: its unit is \"{}\", but must be {}.", source_, header_[column],
                                 units_[column], usual.base.empty() ? "none or %" : "a multiple of " + usual.base));
}

Vector TextTable::complete(std::size_t column, Vector values) const {
    for (Index i = 0; i < values.size(); ++i) {
        if (!std::isfinite(values[i])) throw error(i, column, "a number is needed here.");
    }
    return values;
}

Vector TextTable::required(std::string_view name) const {
    const std::size_t index = requiredColumn({std::string(name)});
    return complete(index, numbers(index));
}

Vector TextTable::required(std::size_t column, const Unit& usual) const {
    return complete(column, numbers(column, usual));
}

InputError TextTable::error(std::size_t row, std::size_t column, const std::string& message) const {
    return InputError(fmt::format("{}, line {}, column {}: {}", source_, lines_[row],
                                  header_.empty() ? fmt::to_string(column + 1) : header_[column], message));
}

} // namespace lenz
