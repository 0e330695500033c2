#include "columns.hpp"
#include "electrodes.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/records.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::survey {
namespace {

/// The last of the lines above a section's rows that names its columns: it has one of the `keys`, and their width or
/// only short words.
tokens::Row headerAmong(const std::vector<Records::Record>& lines, const Dialect::Names& keys, std::size_t width) {
    const auto isKey = [&](const std::string& cell) {
        return std::ranges::count(keys, tokens::nameAndUnit(cell).first) > 0;
    };
    tokens::Row header;
    for (const Records::Record& line : lines) {
        const tokens::Row cells = tokens::joinBrackets(line.cells);
        if (cells.size() == width ? std::ranges::any_of(cells, isKey)
                                  : cells.size() > 1 && isKey(cells[0]) && cells[1].size() <= 2)
            header = cells;
    }
    return header;
}

/// A count, a comment that names the columns, and that many rows. `usual` are the columns if none does.
TextTable section(Records& records, const std::string& things, const Dialect::Names& keys, tokens::Row usual = {}) {
    const int count = records.count("the number of " + things);
    const std::vector<Records::Record> words = records.skipWords();
    const Records::Record* first = records.peek();
    if (count == 0 || first == nullptr) return records.table(count, things);
    tokens::Row header = headerAmong(words, keys, first->cells.size());
    if (header.empty() && !usual.empty()) {
        usual.resize(first->cells.size(), "?");
        logWarning(fmt::format("{}: no comment names the columns of its {}, so they are taken to be {}.",
                               records.source(), things, fmt::join(usual, " ")));
        header = usual;
    }
    if (!header.empty() && header.size() != first->cells.size()) {
        throw InputError(fmt::format("{}, line {}: {} cells, but the header names the columns {}.", records.source(),
                                     first->line, first->cells.size(), fmt::join(header, " ")));
    }
    return records.table(count, things, header);
}

class UnifiedReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    /// A count stands alone above coordinates.
    bool recognizes(const std::filesystem::path& file) const override {
        Records records = Records::opening(file);
        records.skipWords();
        if (records.peek() == nullptr || !records.peek()->isSetting()) return false;
        const std::optional<int> count = tokens::parseCount(records.take("").cells[0]);
        if (!count) return false;
        const std::vector<Records::Record> words = records.skipWords();
        if (records.peek() == nullptr) return false;
        const std::size_t width = records.peek()->cells.size();
        if (!headerAmong(words, {"x"}, width).empty()) return true;
        return *count > 0 && std::ranges::all_of(words, &Records::Record::comment) && !records.peek()->isSetting() &&
               width <= 4;
    }

private:
    Survey parse(const std::filesystem::path& file) const override {
        Records records(file);
        records.skipWords();
        const TextTable electrodes = section(records, "electrodes", {"x"});
        const TextTable data = section(records, "data", {"a", "c1"}, {"a", "b", "m", "n", "rhoa", "err"});
        if (data.size() == 0) return {.source = data.source()};
        const Matrix topography =
            records.peek() != nullptr ? coordinatesOf(section(records, "topography points", {"x"})) : Matrix(3, 0);
        if (records.peek() != nullptr) logWarning(data.source() + ": what follows the topography is not read.");

        Survey survey = valuesOf(data, {.resistance = {"r", "rho", "z"},
                                        .voltage = {"u", "v"},
                                        .current = {"i"},
                                        .apparent = {"rhoa", "ra", "rho_a"},
                                        .relativeError = {"err", "error"}});
        survey.quadrupoles = quadrupolesOf(data);
        setElectrodes(survey, coordinatesOf(electrodes), electrodes.header().empty() || electrodes.column("z"),
                      topography);
        if (data.column("ip")) logInfo(data.source() + ": the column \"ip\" is not used.");
        return survey;
    }
};

} // namespace

void declareOhm(Registrar& registrar) {
    SurveyReader::declare<UnifiedReader>(
        registrar, "ohm", "A survey in the unified data format of BERT and pyGIMLi: electrodes, then quadrupoles.");
}

} // namespace lenz::survey
