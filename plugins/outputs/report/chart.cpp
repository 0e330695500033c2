#include "chart.hpp"

#include "image.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace lenz::report {
namespace {

constexpr int chartWidth = 540;
constexpr double chartLeft = 66;
constexpr double chartRight = chartWidth - 18;

bool canShow(const Axis& axis, double value) { return std::isfinite(value) && (!axis.logarithmic || value > 0); }

Scale scaleAround(const Plot& plot, const Axis& axis, std::vector<double> Series::* values) {
    Scale scale{axis, std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    for (const Series& series : plot.series) {
        for (const double value : series.*values) {
            if (!canShow(axis, value)) continue;
            scale.low = std::min(scale.low, value);
            scale.high = std::max(scale.high, value);
        }
    }
    return scale.padded(0.04);
}

void drawRun(Canvas& canvas, const std::vector<Spot>& spots, Series::Style style, Colour colour, bool crowded) {
    if (style == Series::Style::Points) {
        for (const Spot& spot : spots) canvas.dot(spot, crowded ? 1.2 : 2.6, colour);
    } else if (style == Series::Style::Area) {
        canvas.fill(spots, colour, 0.45);
    } else {
        canvas.line(spots, {colour, crowded ? 0.6 : 1.6, style == Series::Style::Dashed});
    }
}

/// It diverges from zero if the shades have both signs.
ColourScale shadeScale(const Plot& plot) {
    constexpr double outliers = 0.01;
    std::vector<double> shades;
    for (const Series& series : plot.series)
        std::ranges::copy_if(series.shades, std::back_inserter(shades),
                             [&](double x) { return canShow(plot.shade, x); });
    if (shades.empty()) return {{plot.shade, 1, 10}};
    std::ranges::sort(shades);
    const auto beyond = static_cast<std::size_t>(outliers * static_cast<double>(shades.size()));
    Scale scale{plot.shade, shades[beyond], shades[shades.size() - 1 - beyond]};
    const bool diverging = scale.low < 0 && scale.high > 0;
    if (diverging) scale = {plot.shade, std::min(scale.low, -scale.high), std::max(scale.high, -scale.low)};
    return {scale.padded(0), diverging};
}

/// Dots that shrink as they crowd. One whose shade the scale cannot show, such as a negative one, is small and black.
void drawShaded(Canvas& canvas, const Axes& axes, const Series& series, const ColourScale& colours) {
    const auto placed = [&](std::size_t i) {
        return canShow(axes.x.axis, series.x[i]) && canShow(axes.y.axis, series.y.at(i));
    };
    const auto count = static_cast<double>(std::ranges::count_if(series.x, [](double x) { return std::isfinite(x); }));
    const double radius = std::clamp(0.35 * std::sqrt(axes.area.width() * axes.area.height() / (1 + count)), 1.5, 7.0);
    for (std::size_t i = 0; i < series.x.size(); ++i) {
        const double shade = series.shades.at(i);
        if (!placed(i) || std::isnan(shade)) continue;
        const bool shown = canShow(colours.scale.axis, shade);
        canvas.dot(axes.spot(series.x[i], series.y[i]), shown ? radius : 1.5, shown ? colours.colour(shade) : ink);
    }
}

Colour colourOf(const Plot& plot, const Series& series) {
    return paletteColour(series.colour >= 0 ? series.colour : static_cast<int>(&series - plot.series.data()));
}

/// Draws the legend in rows below the title, and gives the height at which it ends.
double drawLegend(Canvas& canvas, const Plot& plot) {
    constexpr double rowHeight = 16;
    Spot at{chartLeft, 18};
    bool first = true;
    for (const Series& series : plot.series) {
        if (series.label.empty()) continue;
        const double width = 22 + canvas.textWidth(series.label, {.size = 10});
        if (first || at.x + width > chartRight) at = {chartLeft, at.y + rowHeight};
        first = false;
        std::vector<Spot> sample{at, {at.x + 16, at.y}};
        if (series.style == Series::Style::Points) sample = {{at.x + 10, at.y}};
        if (series.style == Series::Style::Area) sample = Rectangle{at.x + 2, at.y - 5, at.x + 16, at.y + 5}.corners();
        drawRun(canvas, sample, series.style, colourOf(plot, series), false);
        canvas.text({at.x + 21, at.y}, series.label, {.size = 10, .align = 0});
        at.x += width + 14;
    }
    return at.y + rowHeight;
}

} // namespace

std::string drawChart(const Plot& plot) {
    const int height = plot.equalScales ? 440 : 320;
    Canvas canvas(chartWidth, height);
    canvas.text({chartLeft, 15}, plot.title, {.size = 12, .align = 0, .bold = true});
    const bool shaded = std::ranges::any_of(plot.series, [](const Series& series) { return !series.shades.empty(); });
    Axes axes{{chartLeft, drawLegend(canvas, plot), chartRight - (shaded ? 68 : 0), height - 44.0},
              scaleAround(plot, plot.x, &Series::x),
              scaleAround(plot, plot.y, &Series::y)};
    if (plot.equalScales) axes.equalize();
    axes.draw(canvas, true);
    const ColourScale shades = shadeScale(plot);
    if (shaded)
        drawColourBar(canvas, {axes.area.right + 10, axes.area.top, axes.area.right + 22, axes.area.bottom}, shades);
    for (const Series& series : plot.series) {
        if (!series.shades.empty()) {
            drawShaded(canvas, axes, series, shades);
            continue;
        }
        const bool crowded = series.x.size() > 200 && !plot.equalScales;
        std::vector<Spot> run;
        for (std::size_t i = 0; i <= series.x.size(); ++i) {
            if (i < series.x.size() && canShow(plot.x, series.x[i]) && canShow(plot.y, series.y.at(i))) {
                run.push_back(axes.spot(series.x[i], series.y[i]));
            } else {
                drawRun(canvas, run, series.style, colourOf(plot, series), crowded);
                run.clear();
            }
        }
    }
    return canvas.png();
}

} // namespace lenz::report
