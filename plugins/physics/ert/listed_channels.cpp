#include "channels.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

/// The rows of some columns, each of which counts `things` up to its limit.
std::vector<Labels> countedRows(const Dataset& data, const std::vector<std::string>& columns,
                                const std::vector<Index>& limits, const char* thing, const char* owner) {
    std::vector<Labels> rows(data.channels.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
        const std::optional<Index> column = data.channels.column(columns[j]);
        if (!column) {
            throw InputError(
                fmt::format("{}: the column \"{}\" is missing. ERT data have the columns a,b,m,n or drive,meter.",
                            data.source, columns[j]));
        }
        for (Index i = 0; i < data.channels.size(); ++i) {
            const double label = data.channels.labels(i, *column);
            if (label < 1 || label != std::floor(label)) {
                throw data.error(i, columns[j],
                                 fmt::format("{0} {1}, but {0}s count 1, 2, 3 and so on.", thing, label));
            }
            if (label > static_cast<double>(limits[j])) {
                throw data.error(i, columns[j],
                                 fmt::format("{0} {1}, but {2} has {3} {0}s.", thing, label, owner, limits[j]));
            }
            rows[i].push_back(static_cast<int>(label));
        }
    }
    return rows;
}

const Matrix& patternsOf(const Dataset& data, const std::string& name, int electrodes) {
    const auto table = data.channels.tables.find(name);
    if (table == data.channels.tables.end()) {
        throw InputError(
            fmt::format("{}: it numbers patterns, but their table \"{}\" did not come with it.", data.source, name));
    }
    if (table->second.rows() != electrodes) {
        throw InputError(fmt::format("{}: its {} are for {} electrodes, but the mesh has {}.", data.source, name,
                                     table->second.rows(), electrodes));
    }
    return table->second;
}

} // namespace

Protocol fromDataset(const Dataset& data, int electrodes, const Omissions& omissions) {
    if (data.channels.column("drive")) {
        const Matrix& drives = patternsOf(data, "drives", electrodes);
        const Matrix& meters = patternsOf(data, "meters", electrodes);
        for (Index j = 0; j < drives.cols(); ++j) {
            if (std::abs(drives.col(j).sum()) < 0.01 * drives.col(j).cwiseAbs().sum()) continue;
            throw InputError(
                fmt::format("{}: the currents of drive {} must sum to zero, and not all be zero.", data.source, j + 1));
        }
        return fromPatterns(countedRows(data, patternColumns, {drives.cols(), meters.cols()}, "pattern", "its table"),
                            drives, meters);
    }
    if (data.channels.tables.contains("drives")) patternsOf(data, "drives", electrodes);
    std::vector<Labels> rows =
        countedRows(data, quadrupoleColumns, std::vector<Index>(4, electrodes), "electrode", "the mesh");
    for (Index i = 0; i < std::ssize(rows); ++i) {
        if (rows[i][0] == rows[i][1]) throw data.error(i, "b", "the current enters and leaves by the same electrode.");
        if (rows[i][2] == rows[i][3]) throw data.error(i, "n", "the voltage is taken between an electrode and itself.");
    }
    int highest = 0;
    for (const Labels& row : rows) highest = std::max(highest, std::ranges::max(row));
    if (highest < electrodes) {
        logWarning(
            fmt::format("{} names no electrode above {}, but the mesh has {}.", data.source, highest, electrodes));
    }
    return fromQuadrupoles(std::move(rows), electrodes, omissions);
}

} // namespace lenz::ert
