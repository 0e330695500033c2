#include "diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace lenz::report {
namespace {

/// Data run along the column with a unit that has the most different labels, or else along the channels' numbers.
struct Abscissa {
    explicit Abscissa(const Channels& channels) : axis{"channel", ""}, values(channels.size()) {
        std::iota(values.begin(), values.end(), 1);
        std::size_t most = 2;
        for (std::size_t j = 0; j < channels.columnUnits.size(); ++j) {
            const auto labels = channels.labels.col(static_cast<Index>(j));
            const std::set<double> different(labels.begin(), labels.end());
            if (channels.columnUnits[j].empty() || different.size() <= most || different.size() * 8 < values.size())
                continue;
            most = different.size();
            values.assign(labels.begin(), labels.end());
            const double median = *std::next(different.begin(), std::ssize(different) / 2);
            axis = {channels.columns[j], channels.columnUnits[j],
                    labels.minCoeff() > 0 && median < labels.maxCoeff() / 5};
        }
    }

    /// Adds stacked data: a series for each part. A line breaks where the abscissa turns back.
    void add(Plot& plot, const std::string& label, const Vector& stacked, Series::Style style, int colour) const {
        const Index count = std::ssize(values);
        const bool complex = stacked.size() > count;
        for (int part = 0; part < (complex ? 2 : 1); ++part) {
            const std::string name = !complex ? "" : part == 0 ? "real" : "imaginary";
            Series series{.label = fmt::format("{}{}{}", label, label.empty() || name.empty() ? "" : ", ", name),
                          .style = style,
                          .colour = complex ? part : colour};
            for (Index i = 0; i < count; ++i) {
                if (i > 0 && values[i] <= values[i - 1]) {
                    series.x.push_back(std::numeric_limits<double>::quiet_NaN());
                    series.y.push_back(series.x.back());
                }
                series.x.push_back(values[i]);
                series.y.push_back(stacked[part * count + i]);
            }
            plot.series.push_back(std::move(series));
        }
    }

    Axis axis;
    std::vector<double> values;
};

} // namespace

Plot dataPlot(const Dataset& data) {
    const Abscissa abscissa(data.channels);
    Plot plot{"data", "Data", abscissa.axis, {data.channels.quantity, data.channels.unit}};
    abscissa.add(plot, "", stack(data.values, data.channels.complex), Series::Style::Points, 0);
    return plot;
}

Plot fitPlot(const Channels& channels, const DataFit& fit) {
    const Abscissa abscissa(channels);
    Plot plot{"fit", "Data fit", abscissa.axis, {fit.quantity, fit.unit}};
    abscissa.add(plot, "predicted", fit.predicted, Series::Style::Line, 1);
    abscissa.add(plot, "data", fit.measured, Series::Style::Points, 0);
    return plot;
}

Plot residualPlot(const Channels& channels, const DataFit& fit) {
    const Abscissa abscissa(channels);
    Plot plot{"residual", "Residual", abscissa.axis, {"(predicted − data) / error", ""}};
    abscissa.add(plot, "", (fit.predicted - fit.measured).cwiseQuotient(fit.errors), Series::Style::Points, 0);
    return plot;
}

Plot valuePlot(const State& state, std::size_t block) {
    const Block& own = state.layout.blocks()[block];
    const Vector values = state.layout.part(state.parameters, block);
    Series series{
        .x = std::vector<double>(values.size()), .y = {values.begin(), values.end()}, .style = Series::Style::Points};
    std::iota(series.x.begin(), series.x.end(), 1);
    std::string words = own.name;
    std::ranges::replace(words, '_', ' ');
    return {.name = own.name, .title = "Fitted " + words, .x = {"number"}, .y = {words, own.unit}, .series = {series}};
}

Plot convergencePlot(const std::vector<MethodResult>& methods, bool noiseKnown) {
    Plot plot{"convergence", "Convergence", {"iteration", ""}, {"χ² per datum", "", true}};
    double last = 9; // Room for whole-numbered marks.
    int colour = 0;
    for (const MethodResult& method : methods) {
        const Series::Style style = colour / 7 % 2 == 0 ? Series::Style::Line : Series::Style::Dashed;
        Series series{.label = method.name, .style = style, .colour = colour++ % 7};
        for (const MethodResult::Step& step : method.history) {
            series.x.push_back(step.iteration);
            series.y.push_back(step.chi2);
        }
        last = std::max<double>(last, method.iterations());
        if (series.x.size() <= 30)
            plot.series.push_back({"", series.x, series.y, Series::Style::Points, series.colour});
        plot.series.push_back(std::move(series));
    }
    plot.series.push_back({noiseKnown ? "noise level" : "misfit of 1%", {0, last}, {1, 1}, Series::Style::Dashed, 7});
    if (last > 100) { // Slow methods must not squeeze the quick ones against the axis.
        plot.x = {"iteration + 1", "", true};
        for (Series& series : plot.series) {
            for (double& iteration : series.x) ++iteration;
        }
    }
    return plot;
}

} // namespace lenz::report
