#include "channels.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

/// The rows of some columns, each of which counts `things` from `first` to its limit.
std::vector<Labels> countedRows(const Dataset& data, const std::vector<std::string>& columns, int first,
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
            if (label < first || label != std::floor(label)) {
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

Protocol fromListedPatterns(const Dataset& data, int electrodes) {
    const Matrix& drives = patternsOf(data, "drives", electrodes);
    const Matrix& meters = patternsOf(data, "meters", electrodes);
    for (Index j = 0; j < drives.cols(); ++j) {
        if (std::abs(drives.col(j).sum()) < 0.01 * drives.col(j).cwiseAbs().sum()) continue;
        throw InputError(
            fmt::format("{}: the currents of drive {} must sum to zero, and not all be zero.", data.source, j + 1));
    }
    for (Index j = 0; j < meters.cols(); ++j) {
        if (meters.col(j).minCoeff() < meters.col(j).maxCoeff()) continue;
        throw InputError(
            fmt::format("{}: meter {} weighs all electrodes alike, and so reads nothing.", data.source, j + 1));
    }
    return fromPatterns(countedRows(data, patternColumns, 1, {drives.cols(), meters.cols()}, "pattern", "its table"),
                        drives, meters);
}

void refuseSingular(const Dataset& data, Index channel, const Labels& row, const Array& array) {
    const auto coincide = [&](int i, int j) {
        if (array.points.size() == 0 || row[i] == 0 || row[j] == 0) return row[i] == row[j];
        return array.points.col(row[i] - 1) == array.points.col(row[j] - 1);
    };
    if (coincide(0, 1)) throw data.error(channel, "b", "the current enters and leaves by the same electrode.");
    if (coincide(2, 3)) throw data.error(channel, "n", "the voltage is taken between an electrode and itself.");
    for (const int sensor : {2, 3}) {
        if (array.points.size() == 0 || row[sensor] == 0 || (!coincide(0, sensor) && !coincide(1, sensor))) continue;
        throw data.error(channel, quadrupoleColumns[sensor],
                         fmt::format("electrode {} measures at a point that is driven, where the potential is "
                                     "infinite. Set protocol.driven_electrodes to false to leave such rows out.",
                                     row[sensor]));
    }
}

} // namespace

Protocol fromDataset(const Dataset& data, const Array& array, const Omissions& omissions) {
    const int electrodes = array.count;
    if (data.channels.column("drive")) return fromListedPatterns(data, electrodes);
    if (data.channels.tables.contains("drives")) patternsOf(data, "drives", electrodes);
    std::vector<Labels> rows = countedRows(data, quadrupoleColumns, array.unbounded ? 0 : 1,
                                           std::vector<Index>(4, electrodes), "electrode", "the mesh");
    for (Index i = 0; i < std::ssize(rows); ++i) {
        if (!omissions.cover(Eigen::Vector4i(rows[i].data()).cast<double>())) refuseSingular(data, i, rows[i], array);
    }
    int highest = 0;
    for (const Labels& row : rows) highest = std::max(highest, std::ranges::max(row));
    if (highest < electrodes && !data.channels.tables.contains("positions")) {
        logWarning(
            fmt::format("{} names no electrode above {}, but the mesh has {}.", data.source, highest, electrodes));
    }
    return fromQuadrupoles(std::move(rows), electrodes, omissions);
}

} // namespace lenz::ert
