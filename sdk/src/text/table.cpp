#include <lenz/sdk/table.hpp>

#include <lenz/sdk/tokens.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace lenz {
namespace {

using namespace tokens;

bool isData(const Row& cells) {
    const auto numbers = std::ranges::count_if(cells, holdsNumber);
    return numbers > 0 &&
           numbers >= std::ranges::count_if(cells, [](const std::string& cell) { return !parseNumber(cell); });
}

/// "value (mV)" as the name and the unit.
std::pair<std::string, std::string> nameAndUnit(const std::string& cell) {
    const std::size_t open = cell.find_first_of("([");
    if (open == std::string::npos) return {cell, ""};
    return {trimmed(cell.substr(0, open)), trimmed(cell.substr(open + 1, cell.find_last_of(")]") - open - 1))};
}

/// The rows above the data. The header is the last row of words among them, or else a comment of the right width.
/// A row of units under it joins it.
class Heading {
public:
    explicit Heading(std::size_t width) : width_(width) {}

    /// False at the first row of data.
    bool take(Row cells, bool comment) {
        const bool wide = 2 * cells.size() > width_;
        if (comment) {
            if (!named_ && cells.size() == width_) names = std::move(cells);
            return true;
        }
        if ((wide || named_) && isData(cells)) return false;
        if (wide && !joinUnits(cells)) names = std::move(cells);
        named_ = named_ || wide;
        return true;
    }

    Row names;

private:
    bool joinUnits(const Row& cells) {
        Row joined = names;
        for (std::size_t j = 0; j < cells.size(); ++j) {
            const auto [plain, bracketed] = nameAndUnit(cells[j]);
            const std::string unit = plain + bracketed;
            if (!named_ || cells.size() != names.size() || !parseUnit(unit)) return false;
            if (nameAndUnit(names[j]).second.empty()) joined[j] = fmt::format("{} ({})", names[j], unit);
        }
        names = std::move(joined);
        return true;
    }

    std::size_t width_;
    bool named_ = false;
};

} // namespace

TextTable::TextTable(const std::filesystem::path& file) : source_(file.string()) {
    const std::vector<Line> lines = filledLines(file);
    const char separator = findSeparator(lines);
    const auto cellsOf = [&](const Line& line) { return splitCells(line.text, separator); };
    const auto backwards = lines | std::views::reverse;
    const auto last =
        std::ranges::find_if(backwards, [&](const Line& line) { return !line.comment && isData(cellsOf(line)); });
    if (last == backwards.end()) throw InputError(source_ + ": there are no rows of numbers.");

    Heading heading(cellsOf(*last).size());
    for (const Line& line : lines) {
        if ((rows_.empty() && heading.take(cellsOf(line), line.comment)) || line.comment) continue;
        rows_.push_back(cellsOf(line));
        lines_.push_back(line.number);
    }
    while (!heading.names.empty() && heading.names.back().empty()) heading.names.pop_back();
    for (const std::string& cell : heading.names) {
        const auto [name, written] = nameAndUnit(cell);
        if (!name.empty() && column(lowered(name)))
            throw InputError(fmt::format("{}: two columns are called \"{}\".", source_, name));
        header_.push_back(lowered(name));
        units_.push_back(written);
    }
    const std::size_t columns = header_.empty() ? rows_.front().size() : header_.size();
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

TextTable::Unit TextTable::unit(std::size_t column) const {
    const std::optional<Unit> parsed = parseUnit(units_.empty() ? "" : units_[column]);
    if (!parsed)
        throw InputError(fmt::format("{}, column {}: unknown unit \"{}\".", source_, header_[column], units_[column]));
    return *parsed;
}

Vector TextTable::numbers(std::size_t column) const {
    const double factor = unit(column).factor;
    Vector values(std::ssize(rows_));
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const std::optional<double> value = parseNumber(rows_[i][column]);
        if (!value) throw error(i, column, fmt::format("\"{}\" is not a number.", rows_[i][column]));
        values[static_cast<Index>(i)] = factor * *value;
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
