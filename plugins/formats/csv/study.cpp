#include "csv.hpp"

#include <lenz/sdk/channel_files.hpp>

#include <fmt/format.h>

namespace lenz::csv {
namespace {

/// The cells of the options that are swept, each followed by a comma.
std::string sweptCells(const Quantities& point, bool names) {
    std::string text;
    for (const Quantity& option : point) text += (names ? csvCell(option.name) : cellOf(option)) + ',';
    return text;
}

std::string summaryText(const StudyResults& study) {
    std::string text = sweptCells(study.points.front(), true) + "method,runs,failed";
    for (const std::string& name : study.figures)
        text += fmt::format(",{},{}", csvCell(name), csvCell(name + "_spread"));
    for (const StudyResults::Row& row : study.rows) {
        text += fmt::format("\n{}{},{},{}", sweptCells(study.points[row.point], false), csvCell(row.method), row.runs,
                            row.failed);
        for (const std::string& name : study.figures) {
            const auto found = row.figures.find(name);
            text += found == row.figures.end() ? "," : fmt::format(",{}", found->second.mean);
            text += found == row.figures.end() || std::isnan(found->second.spread)
                        ? ","
                        : fmt::format(",{}", found->second.spread);
        }
    }
    return text + '\n';
}

std::string runsText(const StudyResults& study) {
    std::string text = sweptCells(study.points.front(), true) + "file,repeat,method,status,reason";
    for (const std::string& name : study.figures) text += ',' + csvCell(name);
    for (const StudyResults::Run& run : study.runs) {
        text += fmt::format("\n{}{},{},{},{},{}", sweptCells(study.points[run.point], false), csvCell(run.file),
                            run.repeat, csvCell(run.method), run.status, csvCell(run.reason));
        for (const std::string& name : study.figures)
            text += run.figures.contains(name) ? fmt::format(",{}", run.figures.at(name)) : ",";
    }
    return text + '\n';
}

} // namespace

void TableWriter::writeStudy(const StudyResults& study, Folder& folder) const {
    folder.write("study.csv", summaryText(study));
    folder.write("runs.csv", runsText(study));
}

} // namespace lenz::csv
