#include "electrodes.hpp"

#include <lenz/limits.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey {
namespace {

using Numbering = std::map<double, double>;

void renumber(Survey& survey, const Numbering& numbers, const std::string& owner) {
    for (Index i = 0; i < survey.quadrupoles.rows(); ++i) {
        for (int j = 0; j < 4; ++j) {
            double& number = survey.quadrupoles(i, j);
            if (number != 0 && !numbers.contains(number)) {
                throw survey.error(
                    i, std::string(1, "abmn"[j]),
                    fmt::format("electrode {} is not among the {} of {}.", number, numbers.size(), owner));
            }
            if (number != 0) number = numbers.at(number);
        }
    }
}

/// A file that gives places does not name the electrodes that it never used. On an even line, they are counted too.
/// Gives the number of electrodes.
Index countGaps(Survey& survey) {
    const Vector x = survey.electrodes.row(0);
    const Vector steps = x.tail(x.size() - 1) - x.head(x.size() - 1);
    const Vector ranks = (x.array() - x[0]) / steps.minCoeff();
    if (steps.minCoeff() <= 0 || !((ranks.array() - ranks.array().round()).abs() < 0.05).all()) return x.size();
    limits::check(survey.source, ranks.maxCoeff(), limits::sensors);
    Numbering numbers;
    for (Index i = 0; i < x.size(); ++i) numbers[static_cast<double>(i + 1)] = std::round(ranks[i]) + 1;
    renumber(survey, numbers, survey.source);
    return std::lround(ranks.maxCoeff()) + 1;
}

std::optional<std::size_t> labelColumn(const TextTable& table) {
    if (!table.header().empty()) return table.anyColumn({"label", "electrode", "number", "no", "id"});
    if (table.width() > 3) return 0;
    const auto counts = [&](std::size_t column) {
        return table.numbers(column) == Vector::LinSpaced(table.size(), 1, static_cast<double>(table.size()));
    };
    if (table.width() > 1 && counts(0)) {
        throw InputError(table.source() + ": its first column may be x, or the electrodes' numbers. Name the columns "
                                          "in a header, such as label,x,z.");
    }
    return std::nullopt;
}

void warnOfBuried(const TextTable& table, const Matrix& electrodes) {
    const std::optional<std::size_t> column = table.column("buried");
    if (!column || !table.isNumeric(*column)) return;
    const Vector buried = table.numbers(*column);
    const std::vector<bool> recognized = inBoreholes(electrodes);
    for (Index i = 0; i < buried.size(); ++i) {
        if (buried[i] <= 0 || recognized[i]) continue;
        logWarning(table.source() + ": electrodes are buried outside boreholes. Give the mesh its \"surface\".");
        return;
    }
}

} // namespace

void placeByFile(Survey& survey, const std::filesystem::path& file) {
    const TextTable table(file);
    const std::optional<std::size_t> labelled = labelColumn(table);
    const bool placed = survey.electrodes.size() > 0;
    if (const Index own = survey.electrodes.cols();
        placed && own != table.size() && countGaps(survey) != table.size()) {
        throw InputError(fmt::format("{}: it has {} positions, but {} has {} electrodes.", table.source(), table.size(),
                                     survey.source, own));
    }
    Vector labels = Vector::LinSpaced(table.size(), 1, static_cast<double>(table.size()));
    if (labelled) labels = table.required(*labelled, {});
    std::map<double, Index> rows;
    for (Index i = 0; i < table.size(); ++i) {
        if (!rows.emplace(labels[i], i).second)
            throw table.error(i, labelled.value_or(0), fmt::format("electrode {} is listed twice.", labels[i]));
    }
    Numbering numbers;
    std::vector<Index> order;
    for (const auto& [label, row] : rows) {
        order.push_back(row);
        numbers[label] = static_cast<double>(order.size());
    }
    if (!placed) renumber(survey, numbers, table.source());
    const Matrix electrodes = coordinatesOf(table, labelled ? 1 : 0);
    setElectrodes(survey, electrodes(Eigen::all, order), !table.header().empty() && table.column("z"));
    warnOfBuried(table, electrodes);
}

void placeOnLine(Survey& survey, double spacing) {
    const double count =
        survey.electrodes.size() > 0 ? static_cast<double>(countGaps(survey)) : survey.quadrupoles.maxCoeff();
    limits::check(survey.source, count, limits::sensors);
    Matrix electrodes = Matrix::Zero(3, std::lround(count));
    electrodes.row(0) = spacing * Vector::LinSpaced(electrodes.cols(), 0, count - 1);
    setElectrodes(survey, electrodes, true);
}

} // namespace lenz::survey
