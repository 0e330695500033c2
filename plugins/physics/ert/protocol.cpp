#include "protocol.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numbers>
#include <set>

namespace lenz::ert {
namespace {

const std::vector<std::string> quadrupoleColumns{"a", "b", "m", "n"};
const std::vector<std::string> patternColumns{"drive", "meter"};

using Labels = std::vector<int>;

/// Gives a protocol its channels: each distinct row once.
void setLabels(Protocol& protocol, const std::vector<std::string>& columns, std::vector<Labels>& rows) {
    std::set<Labels> seen;
    std::erase_if(rows, [&](const Labels& row) { return !seen.insert(row).second; });
    protocol.channels = {.columns = columns,
                         .labels = Matrix(std::ssize(rows), std::ssize(columns)),
                         .quantity = "transfer resistance",
                         .unit = "Ω"};
    for (Index i = 0; i < std::ssize(rows); ++i) {
        for (Index j = 0; j < std::ssize(columns); ++j) protocol.channels.labels(i, j) = rows[i][j];
    }
}

/// Numbers the distinct pairs of electrodes as they come.
class PairPatterns {
public:
    int numberOf(int plus, int minus) {
        return numbers_.emplace(std::pair(plus, minus), numbers_.size()).first->second;
    }

    Matrix patterns(int electrodes) const {
        Matrix matrix = Matrix::Zero(electrodes, std::ssize(numbers_));
        for (const auto& [pair, number] : numbers_) {
            matrix(pair.first - 1, number) = 1;
            matrix(pair.second - 1, number) = -1;
        }
        return matrix;
    }

private:
    std::map<std::pair<int, int>, int> numbers_;
};

Protocol fromQuadrupoles(std::vector<Labels> rows, int electrodes, const Omissions& omissions) {
    Protocol protocol{.omissions = omissions};
    std::erase_if(rows, [&](const Labels& row) { return omissions.cover(Eigen::Vector4i(row.data()).cast<double>()); });
    setLabels(protocol, quadrupoleColumns, rows);
    PairPatterns drives;
    PairPatterns meters;
    for (const Labels& row : rows)
        protocol.uses.emplace_back(drives.numberOf(row[0], row[1]), meters.numberOf(row[2], row[3]));
    protocol.drives = drives.patterns(electrodes);
    protocol.meters = meters.patterns(electrodes);
    return protocol;
}

/// A meter whose weights do not sum to zero reads against the mean of all electrodes.
Protocol fromPatterns(std::vector<Labels> rows, const Matrix& drives, const Matrix& meters) {
    Protocol protocol{.drives = drives.rowwise() - drives.colwise().mean(),
                      .meters = meters.rowwise() - meters.colwise().mean()};
    setLabels(protocol, patternColumns, rows);
    protocol.channels.tables = {{"drives", drives}, {"meters", meters}};
    for (const Labels& row : rows) protocol.uses.emplace_back(row[0] - 1, row[1] - 1);
    return protocol;
}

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
    std::vector<Labels> rows =
        countedRows(data, quadrupoleColumns, std::vector<Index>(4, electrodes), "electrode", "the mesh");
    for (Index i = 0; i < std::ssize(rows); ++i) {
        if (rows[i][0] == rows[i][1]) throw data.error(i, "b", "the current enters and leaves by the same electrode.");
        if (rows[i][2] == rows[i][3]) throw data.error(i, "n", "the voltage is taken between an electrode and itself.");
    }
    return fromQuadrupoles(std::move(rows), electrodes, omissions);
}

/// How many electrodes on from the first of a pair the second is. Nothing for the trigonometric patterns.
std::optional<int> strideOf(const Options& scheme, int electrodes) {
    const std::string name = scheme.given() ? scheme.text() : "adjacent";
    if (name == "trigonometric") return std::nullopt;
    if (name == "adjacent") return 1;
    if (name == "opposite") {
        if (electrodes % 2 != 0)
            throw scheme.error(fmt::format("needs an even number of electrodes, not {}.", electrodes));
        return electrodes / 2;
    }
    int skip = -1;
    const char* end = name.data() + name.size();
    if (!name.starts_with("skip-") || std::from_chars(name.data() + 5, end, skip).ptr != end || skip < 0) {
        throw scheme.error(fmt::format("unknown scheme \"{}\". {}", name,
                                       suggest(name, {"adjacent", "opposite", "skip-2", "trigonometric"})));
    }
    if (skip > electrodes - 2)
        throw scheme.error(fmt::format("can skip at most {} of {} electrodes.", electrodes - 2, electrodes));
    return skip + 1;
}

/// Pairs; or cos θ, sin θ, cos 2θ and so on, with θ the electrode's place on a circle.
Matrix schemePatterns(std::optional<int> stride, int electrodes) {
    Matrix patterns = Matrix::Zero(electrodes, stride ? electrodes : electrodes - 1);
    for (int j = 0; j < patterns.cols(); ++j) {
        if (stride) {
            patterns(j, j) = 1;
            patterns((j + *stride) % electrodes, j) = -1;
            continue;
        }
        const int harmonic = j / 2 + 1;
        for (int i = 0; i < electrodes; ++i) {
            const double phase = 2 * std::numbers::pi * harmonic * i / electrodes;
            patterns(i, j) = j % 2 == 0 ? std::cos(phase) : std::sin(phase);
        }
    }
    return patterns;
}

Protocol fromSchemes(const Options& options, int electrodes, const Omissions& omissions) {
    const std::optional<int> drive = strideOf(options["drive"], electrodes);
    const std::optional<int> measure = strideOf(options["measure"], electrodes);
    const Matrix drives = schemePatterns(drive, electrodes);
    const Matrix meters = schemePatterns(measure, electrodes);
    std::vector<Labels> rows;
    for (int d = 0; d < drives.cols(); ++d) {
        for (int m = 0; m < meters.cols(); ++m) {
            rows.push_back(drive && measure
                               ? Labels{d + 1, (d + *drive) % electrodes + 1, m + 1, (m + *measure) % electrodes + 1}
                               : Labels{d + 1, m + 1});
        }
    }
    return drive && measure ? fromQuadrupoles(rows, electrodes, omissions) : fromPatterns(rows, drives, meters);
}

} // namespace

bool Omissions::cover(ConstVectorView quadrupole) const {
    const auto onDrive = [&](double electrode) { return electrode == quadrupole[0] || electrode == quadrupole[1]; };
    return (driven && (onDrive(quadrupole[2]) || onDrive(quadrupole[3]))) ||
           std::ranges::any_of(electrodes, [&](double electrode) { return (quadrupole.array() == electrode).any(); });
}

Option protocolOption() {
    const std::string schemes =
        R"("adjacent" (the default), "opposite", "skip-1", "skip-2" and so on, or "trigonometric".)";
    return option::object(
               "protocol", "What is driven and measured. By default, what the data hold.",
               {option::text("drive", schemes).optional(), option::text("measure", schemes).optional(),
                option::path("file", "Any data file, whose channels are taken. It needs no values.").optional(),
                option::integer("exclude", "Faulty electrodes, whose quadrupoles are left out.")
                    .atLeast(1)
                    .list(0)
                    .optional(),
                option::boolean("driven_electrodes", "Keep the pairs that touch the drive. By default a scheme "
                                                     "drops them, and a file keeps what it has.")
                    .optional()})
        .withDefaults();
}

Protocol makeProtocol(const Options& options, const ModelContext& context, int electrodes) {
    const Options driven = options["driven_electrodes"];
    Omissions omissions{driven.given() && !driven.boolean(), options["exclude"].numbers()};
    for (const Options& electrode : options["exclude"].items()) {
        if (electrode.integer() > electrodes)
            throw electrode.error(fmt::format("the mesh has {} electrodes.", electrodes));
    }
    const bool hasScheme = options["drive"].given() || options["measure"].given();
    if (hasScheme && options["file"].given())
        throw options.error(R"(takes a "file", or "drive" and "measure", not both.)");

    Protocol protocol;
    if (options["file"].given()) {
        protocol = fromDataset(readDataset(context.registry, options["file"]), electrodes, omissions);
    } else if (!hasScheme && context.data != nullptr && !context.data->channels.columns.empty()) {
        protocol = fromDataset(*context.data, electrodes, omissions);
    } else {
        omissions.driven = omissions.driven || !driven.given();
        protocol = fromSchemes(options, electrodes, omissions);
    }
    if (protocol.omissions.electrodes != omissions.electrodes) {
        throw options["exclude"].error("is for quadrupoles, and these patterns are not pairs.");
    }
    if (protocol.uses.empty())
        throw options.error(R"(has no channels: all are left out by "driven_electrodes" or "exclude".)");
    return protocol;
}

} // namespace lenz::ert
