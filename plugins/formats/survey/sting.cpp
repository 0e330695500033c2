#include "electrodes.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/records.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey {
namespace {

constexpr std::size_t resistanceField = 4;
constexpr std::size_t currentField = 6;
constexpr std::size_t firstCoordinate = 9;
constexpr std::size_t fields = firstCoordinate + 12;

/// The word after a key such as "unit:", in the lines above the data. Empty if there is none.
std::string wordAfter(const std::string& key, const std::vector<Records::Record>& heading) {
    for (const Records::Record& line : heading) {
        for (std::size_t i = 0; i + 1 < line.cells.size(); ++i) {
            if (tokens::lowered(line.cells[i]) == key) return tokens::lowered(line.cells[i + 1]);
        }
    }
    return "";
}

class StingReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    bool recognizes(const std::filesystem::path& file) const override {
        const std::vector<Records::Record> heading = Records::opening(file).skipWords();
        return !wordAfter("records:", heading).empty() && !wordAfter("unit:", heading).empty();
    }

private:
    /// A field of text may be empty or hold spaces, so only the separator parts them.
    static TextTable rowsOf(const std::string& source, const std::vector<tokens::Line>& lines) {
        const char separator = tokens::findSeparator(lines);
        std::vector<tokens::Row> rows;
        std::vector<int> numbers;
        for (const tokens::Line& line : lines) {
            tokens::Row cells = tokens::splitCells(line.text, separator);
            if (line.comment || (rows.empty() && (cells.empty() || !tokens::holdsNumber(cells[0])))) continue;
            if (cells.size() < fields) {
                throw InputError(fmt::format("{}, line {}: {} fields, but the coordinates of N end with field {}.",
                                             source, line.number, cells.size(), fields));
            }
            cells.resize(fields);
            rows.push_back(std::move(cells));
            numbers.push_back(line.number);
        }
        if (rows.empty()) throw InputError(source + ": it has no data.");
        return {source, {}, std::move(rows), std::move(numbers)};
    }

    Survey parse(const std::filesystem::path& file) const override {
        const std::vector<Records::Record> heading = Records::opening(file).skipWords();
        const std::string unit = wordAfter("unit:", heading);
        if (!unit.starts_with('m') && !unit.starts_with('f'))
            throw InputError(file.string() + ": its heading must give the \"Unit:\" as meter or feet.");
        const TextTable table = rowsOf(file.string(), tokens::filledLines(file));
        if (const auto announced = tokens::parseCount(wordAfter("records:", heading)); announced > table.size()) {
            logWarning(fmt::format("{}: it announces {} records, but has only {}.", table.source(),
                                   announced.value_or(0), table.size()));
        }
        Survey survey{.source = table.source(),
                      .lines = table.lines(),
                      .values = table.numbers(resistanceField),
                      .currents = table.numbers(currentField, {"A", 1e-3})};
        Matrix places(12, table.size());
        for (int j = 0; j < 12; ++j)
            places.row(j) = table.required(firstCoordinate + j, {"m", unit.starts_with('f') ? 0.3048 : 1});
        numberByPlace(survey, places.reshaped(3, 4 * table.size()));
        return survey;
    }
};

} // namespace

void declareSting(Registrar& registrar) {
    SurveyReader::declare<StingReader>(registrar, "sting", "A survey of an AGI SuperSting, in its .stg file.");
}

} // namespace lenz::survey
