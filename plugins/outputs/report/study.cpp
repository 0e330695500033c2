#include "study.hpp"

#include "chart.hpp"
#include "html.hpp"

#include <lenz/sdk/markup.hpp>
#include <lenz/sdk/study_table.hpp>

#include <algorithm>

namespace lenz::report {
namespace {

bool spansDecades(const std::vector<Series>& all, std::vector<double> Series::* axis) {
    double least = std::numeric_limits<double>::infinity();
    double most = 0;
    for (const Series& series : all) {
        for (const double value : series.*axis)
            std::tie(least, most) = std::pair(std::fmin(least, value), std::fmax(most, value));
    }
    return least > 0 && most >= 20 * least;
}

/// A line of means for each method and each combination of the other options, with a bar for each spread.
Plot sweepPlot(const StudyResults& study, const std::string& figure) {
    constexpr double gap = std::numeric_limits<double>::quiet_NaN();
    std::vector<Series> means;
    std::vector<Series> bars;
    for (const StudyResults::Row& entry : study.rows) {
        const Quantities& point = study.points[entry.point];
        const auto* x = std::get_if<double>(&point.front().value);
        if (x == nullptr || !entry.figures.contains(figure)) continue;
        std::string label = entry.method;
        for (std::size_t i = 1; i < point.size(); ++i) label += ", " + toText(point[i]);
        const auto line = static_cast<int>(std::ranges::find(means, label, &Series::label) - means.begin());
        if (line == std::ssize(means)) {
            means.push_back({.label = label, .colour = line});
            bars.push_back({.colour = line});
        }
        const auto [mean, spread] = entry.figures.at(figure);
        means[line].x.push_back(*x);
        means[line].y.push_back(mean);
        bars[line].x.insert(bars[line].x.end(), {*x, *x, gap});
        bars[line].y.insert(bars[line].y.end(), {mean - spread, mean + spread, gap});
    }
    means.insert(means.end(), bars.begin(), bars.end());
    return {.name = figure,
            .title = fmt::format("Mean and spread of {}", figure),
            .x = {study.points.front().front().name, "", spansDecades(means, &Series::x)},
            .y = {figure, study.units.at(figure), spansDecades(means, &Series::y)},
            .series = means};
}

std::string failureList(const StudyResults& study) {
    std::map<std::string, int> counts;
    for (const StudyResults::Run& run : study.runs) {
        if (run.status == statusName(Status::Failed)) ++counts[run.reason];
    }
    std::string rows;
    for (const auto& [reason, count] : counts) rows += row({std::to_string(count), escapeMarkup(reason)});
    return rows.empty() ? "" : "<h2>Failures</h2>\n" + table(row({"runs", "cause"}, "th") + rows);
}

} // namespace

std::string studyPage(const StudyResults& study) {
    constexpr std::size_t mostCharts = 12;
    std::string rows;
    for (std::vector<std::string> cells : studyTable(study, study.figures.size())) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const bool isFigure = rows.empty() && i >= study.points.front().size(); // Options keep their spelling.
            cells[i] = isFigure ? words(cells[i]) : escapeMarkup(cells[i]);
        }
        rows += row(cells, rows.empty() ? "th" : "td");
    }
    std::string charts;
    const bool swept = study.points.size() > 1 && std::holds_alternative<double>(study.points[0].front().value);
    for (std::size_t i = 0; swept && i < std::min(mostCharts, study.figures.size()); ++i)
        charts += imageTag(drawChart(sweepPlot(study, study.figures[i])), study.figures[i]);
    const std::string note = fmt::format(
        "<p class=\"note\">{} of {} jobs. Each figure is the mean of the runs ± their standard deviation.</p>\n",
        study.jobs - study.unfinished, study.jobs);
    return document(study.title,
                    note + warningList(study.warnings) + "<div class=\"study\">" + table(rows) + "</div>\n" +
                        pictureGrid(charts) + failureList(study),
                    study.pipeline);
}

} // namespace lenz::report
