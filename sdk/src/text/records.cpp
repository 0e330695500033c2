#include <lenz/sdk/records.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz {
namespace {

/// Commas are decimal marks if numbers with one are commoner than those with a point, and no row is parted by them.
bool hasDecimalCommas(const std::vector<tokens::Line>& lines) {
    std::ptrdiff_t lead = 0;
    for (const tokens::Line& line : lines) {
        const std::size_t first = line.text.find_first_not_of(" \t\"+-.");
        if (line.comment || first == std::string::npos || line.text[first] < '0' || line.text[first] > '9') continue;
        std::string text = line.text;
        std::ranges::replace_if(text, [](char c) { return c == ';' || c == '|' || c == '"'; }, ' ');
        for (const std::string& cell : tokens::splitCells(text, ' ')) {
            const auto commas = std::ranges::count(cell, ',');
            if (commas > 1 || cell == ",") return false;
            lead += cell.find('.') != std::string::npos || cell.ends_with(',') ? -1 : commas;
        }
    }
    return lead > 0;
}

} // namespace

bool Records::Record::isSetting() const {
    return startsWithNumber() && (cells.size() == 1 || !tokens::holdsNumber(cells[1]));
}

std::string Records::Record::text() const { return tokens::lowered(fmt::to_string(fmt::join(cells, " "))); }

Records::Records(std::string source, std::vector<tokens::Line> lines) : source_(std::move(source)) {
    for (tokens::Line& line : lines) {
        if (!line.comment) line.text.erase(std::min(line.text.find_first_of("#!", 1), line.text.size()));
    }
    const bool decimalCommas = hasDecimalCommas(lines);
    for (tokens::Line& line : lines) {
        bool quoted = false;
        for (char& c : line.text) {
            quoted = quoted != (c == '"');
            if (c == '"' || c == ';' || c == '|' || (c == ',' && !decimalCommas && !quoted)) c = ' ';
        }
        tokens::Row cells = tokens::splitCells(line.text, ' ');
        if (!cells.empty()) records_.push_back({line.number, std::move(cells), line.comment});
    }
}

Records Records::opening(const std::filesystem::path& file) { return {file.string(), tokens::openingLines(file)}; }

const Records::Record* Records::peek() const {
    std::size_t at = next_;
    while (at < records_.size() && records_[at].comment) ++at;
    return at < records_.size() ? &records_[at] : nullptr;
}

std::vector<Records::Record> Records::skipWords() {
    std::vector<Record> words;
    while (next_ < records_.size() && (records_[next_].comment || !records_[next_].startsWithNumber()))
        words.push_back(records_[next_++]);
    return words;
}

const Records::Record& Records::take(const std::string& what) {
    const Record* record = peek();
    if (record == nullptr) throw InputError(fmt::format("{}: it ends before {}.", source_, what));
    next_ = record - records_.data() + 1;
    line_ = record->line;
    return *record;
}

double Records::setting(const std::string& what) {
    const Record& record = take(what);
    const std::optional<double> value = tokens::parseNumber(record.cells[0]);
    if (!record.isSetting() || !value || !std::isfinite(*value)) throw error(what + " must stand here, alone.");
    return *value;
}

int Records::count(const std::string& what) {
    const Record& record = take(what);
    if (!record.isSetting()) throw error(what + " must stand here, alone. Is the count above too small?");
    if (const std::optional<int> value = tokens::parseCount(record.cells[0])) return *value;
    throw error(fmt::format("{} must be a whole number, not \"{}\".", what, record.cells[0]));
}

TextTable Records::table(int rows, const std::string& what, tokens::Row header) {
    std::vector<tokens::Row> cells;
    std::vector<int> lines;
    const int announced = line_;
    while (std::ssize(cells) < rows) {
        if (peek() == nullptr) {
            throw InputError(fmt::format("{}, line {}: it announces {} {}, but only {} follow.", source_, announced,
                                         rows, what, cells.size()));
        }
        const Record& record = take(what);
        if (!cells.empty() && record.cells.size() != cells.front().size()) {
            throw error(fmt::format("{} cells, but the rows above have {}. Line {} announces {} {}, and this would be "
                                    "number {}.",
                                    record.cells.size(), cells.front().size(), announced, rows, what,
                                    cells.size() + 1));
        }
        cells.push_back(record.cells);
        lines.push_back(record.line);
    }
    return {source_, std::move(header), std::move(cells), std::move(lines)};
}

InputError Records::error(const std::string& message) const {
    return InputError(fmt::format("{}, line {}: {}", source_, line_, message));
}

} // namespace lenz
