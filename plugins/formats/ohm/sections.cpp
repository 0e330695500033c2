#include "sections.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lenz::ohm {
namespace {

/// "u/mV", "u(mV)" and "u [mV]" have a unit. False unless a name is among the keys.
bool takeHeader(const tokens::Row& cells, const std::vector<std::string>& keys, Section& section) {
    std::vector<std::string> columns;
    std::vector<std::string> units;
    for (const std::string& cell : cells) {
        const std::size_t mark = cell.find_first_of("/([");
        if (mark != 0 || columns.empty()) {
            columns.push_back(tokens::lowered(cell.substr(0, mark)));
            units.emplace_back();
        }
        if (mark != std::string::npos) units.back() = cell.substr(mark + 1, cell.find_last_not_of(")]") - mark);
    }
    if (columns.size() != section.rows.front().size() || std::ranges::find_first_of(columns, keys) == columns.end())
        return false;
    section.columns = std::move(columns);
    section.units = std::move(units);
    return true;
}

} // namespace

bool Section::has(std::string_view column) const { return std::ranges::count(columns, column) > 0; }

Vector Section::numbers(std::string_view column, std::string_view base) const {
    if (std::ranges::count(columns, column) != 1) {
        throw InputError(fmt::format("{}, above line {}: one column must be called \"{}\". They are: {}.", source,
                                     lines.front(), column, fmt::join(columns, " ")));
    }
    const auto index = std::ranges::find(columns, column) - columns.begin();
    const std::string written = std::ssize(units) > index ? units[index] : "";
    const std::optional<TextTable::Unit> unit = tokens::parseUnit(written);
    if (!unit || (!unit->base.empty() && unit->base != base)) {
        throw InputError(fmt::format("{}, column {}: its unit is \"{}\", but must be {}.", source, column, written,
                                     base.empty() ? "none or %" : "a multiple of " + std::string(base)));
    }
    Vector values(std::ssize(rows));
    for (Index i = 0; i < values.size(); ++i) {
        const std::optional<double> value = tokens::parseNumber(rows[i][index]);
        if (!value) throw error(i, column, fmt::format("\"{}\" is not a number.", rows[i][index]));
        values[i] = unit->factor * *value;
    }
    return values;
}

InputError Section::error(Index row, std::string_view column, const std::string& message) const {
    return InputError(fmt::format("{}, line {}, column {}: {}", source, lines[row], column, message));
}

Sections::Sections(const std::filesystem::path& file) : source_(file.string()), lines_(tokens::filledLines(file)) {
    for (tokens::Line& line : lines_) {
        if (!line.comment) line.text.erase(std::min(line.text.find('#'), line.text.size()));
        std::ranges::replace(line.text, '\t', ' ');
    }
    separator_ = tokens::findSeparator(lines_);
}

tokens::Row Sections::cellsOf(const tokens::Line& line) const {
    std::string text = line.text;
    std::ranges::replace(text, separator_, ' ');
    return tokens::splitCells(text, ' ');
}

bool Sections::ended() {
    while (at_ < lines_.size() && lines_[at_].comment) ++at_;
    return at_ == lines_.size();
}

Section Sections::next(const char* things, const std::vector<std::string>& keys) {
    if (ended()) throw InputError(fmt::format("{}: it ends before the number of {}.", source_, things));
    const tokens::Line& counter = lines_[at_++];
    const tokens::Row first = cellsOf(counter);
    const double count = first.size() == 1 ? tokens::parseNumber(first[0]).value_or(-1) : -1;
    if (count < 0 || count != std::floor(count)) {
        throw InputError(
            fmt::format("{}, line {}: the number of {} must stand here, alone. Is the count above too small?", source_,
                        counter.number, things));
    }
    Section section{.source = source_};
    std::vector<tokens::Row> headers;
    for (; at_ < lines_.size() && static_cast<double>(section.rows.size()) < count; ++at_) {
        tokens::Row cells = cellsOf(lines_[at_]);
        if (section.rows.empty() && std::ranges::none_of(cells, tokens::holdsNumber)) headers.push_back(cells);
        if (lines_[at_].comment || (section.rows.empty() && std::ranges::none_of(cells, tokens::holdsNumber))) continue;
        if (!section.rows.empty() && cells.size() != section.rows.front().size()) {
            throw InputError(
                fmt::format("{}, line {}: {} cells, but the rows above have {}. Line {} announces {} {}, and "
                            "this would be number {}.",
                            source_, lines_[at_].number, cells.size(), section.rows.front().size(), counter.number,
                            count, things, section.rows.size() + 1));
        }
        section.rows.push_back(std::move(cells));
        section.lines.push_back(lines_[at_].number);
    }
    if (static_cast<double>(section.rows.size()) < count) {
        throw InputError(fmt::format("{}, line {}: it announces {} {}, but only {} follow.", source_, counter.number,
                                     count, things, section.rows.size()));
    }
    for (const tokens::Row& header : headers) {
        if (section.rows.empty() || takeHeader(header, keys, section) || header.empty()) continue;
        if (std::ranges::count(keys, tokens::lowered(header[0])) == 0 || header.size() < 2 || header[1].size() > 2)
            continue;
        throw InputError(fmt::format("{}, line {}: {} cells, but the header names the columns {}.", source_,
                                     section.lines.front(), section.rows.front().size(), fmt::join(header, " ")));
    }
    return section;
}

} // namespace lenz::ohm
