#include "survey.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/records.hpp>

#include <fmt/core.h>

#include <algorithm>

// A count, then rows of an index, the electrodes m n a b, and a resistance. In 3D, each electrode follows its string.

namespace lenz::survey {
namespace {

/// The electrodes of each string count on from those of the string before.
Matrix throughStrings(const TextTable& table) {
    Matrix strings(table.size(), 4);
    Matrix numbers(table.size(), 4);
    for (int j = 0; j < 4; ++j) {
        strings.col(j) = table.required(1 + 2 * j, {});
        numbers.col(j) = table.required(2 + 2 * j, {});
    }
    std::map<double, double> before;
    for (Index i = 0; i < numbers.size(); ++i) before[strings(i)] = std::max(before[strings(i)], numbers(i));
    double total = 0;
    for (auto& [string, count] : before) total += std::exchange(count, total);
    for (Index i = 0; i < numbers.size(); ++i) numbers(i) += before[strings(i)];
    return numbers;
}

class ProtocolReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    bool recognizes(const std::filesystem::path& file) const override {
        Records records = Records::opening(file);
        records.skipWords();
        if (records.peek() == nullptr || !records.take("").isSetting() || records.peek() == nullptr) return false;
        const tokens::Row& cells = records.peek()->cells;
        const auto counts = [](const std::string& cell) { return tokens::parseCount(cell) > 0; };
        return cells.size() >= 5 && std::all_of(cells.begin(), cells.begin() + 5, counts);
    }

private:
    static bool hasStrings(const TextTable& table) {
        for (std::size_t j = 5; j < 9; ++j) {
            if (table.width() < 9) return false;
            const Vector numbers = table.numbers(j);
            if (!(numbers.array() >= 1 && numbers.array() == numbers.array().floor()).all()) return false;
        }
        return true;
    }

    Survey parse(const std::filesystem::path& file) const override {
        Records records(file);
        records.skipWords();
        const TextTable table = records.table(records.count("the number of data"), "data");
        if (table.width() < 5) throw records.error("a row needs an index and four electrodes.");
        if (records.peek() != nullptr) {
            throw InputError(fmt::format("{}, line {}: more follows the {} data that it announces.", table.source(),
                                         records.peek()->line, table.size()));
        }
        Matrix electrodes(table.size(), 4);
        for (int j = 0; j < 4; ++j) electrodes.col(j) = table.required(1 + j, {});
        const std::size_t valueColumn = hasStrings(table) ? 9 : 5;
        if (valueColumn == 9) electrodes = throughStrings(table);

        Survey survey{.source = table.source(), .lines = table.lines()};
        survey.quadrupoles = electrodes(Eigen::all, {2, 3, 0, 1});
        if (table.width() > valueColumn) survey.values = table.numbers(valueColumn);
        if (table.width() == valueColumn + 4) { // The phase, then the errors of both.
            survey.relativeErrors = table.numbers(valueColumn + 2).cwiseQuotient(survey.values.cwiseAbs());
        } else if (table.width() > valueColumn + 1) {
            logWarning(table.source() + ": the columns after the resistance may be errors, phases or an earlier "
                                        "survey, and are not used.");
        }
        return survey;
    }
};

} // namespace

void declareProtocol(Registrar& registrar) {
    SurveyReader::declare<ProtocolReader>(registrar, "protocol", "A survey in the protocol.dat of R2, R3t and ResIPy.");
}

} // namespace lenz::survey
