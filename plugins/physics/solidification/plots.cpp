#include "plots.hpp"

#include <lenz/sdk/constants.hpp>

namespace lenz::solidification {
namespace {

constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// `sense` is 1 for anticlockwise and −1 for clockwise, which cuts a hole in an area.
void addOutline(Series& series, const Front& front, int sense = 1) {
    for (int degrees = 0; degrees <= 360; degrees += 2) {
        const double angle = sense * degrees * radiansPerDegree;
        series.add(std::polar(front.radius(angle), angle));
    }
}

Series conductors(const std::string& label, const std::vector<Loop>& loops, int colour) {
    Series series{.label = label, .style = Series::Style::Points, .colour = colour};
    for (const Loop& loop : loops) {
        series.add(loop.plus);
        series.add(loop.minus);
    }
    return series;
}

} // namespace

Plot sectionPlot(const Rig& rig, const Front& front, const std::vector<Front>& others, const std::string& label) {
    Series wall{.label = "wall", .style = Series::Style::Area, .colour = 7};
    addOutline(wall, Front(Vector::Constant(1, rig.outerRadius)));
    addOutline(wall, Front(Vector::Constant(1, rig.innerRadius)), -1);
    Series core{.label = "liquid", .style = Series::Style::Area, .colour = 1};
    addOutline(core, front);
    Plot plot{"section",
              "Section of the pipe",
              {"x", "m"},
              {"y", "m"},
              {wall, core, conductors("sources", rig.sources, 3), conductors("sensors", rig.sensors, 2)},
              true};
    if (!others.empty()) plot.series.push_back({.label = label, .style = Series::Style::Dashed, .colour = 0});
    for (const Front& other : others) {
        addOutline(plot.series.back(), other);
        plot.series.back().add({gap, gap});
    }
    return plot;
}

Plot shellPlot(const Rig& rig, const Front& front, const Matrix& covarianceFactor, const std::vector<Front>& truth) {
    const auto addThickness = [&](Series& series, const Front& outline, int side) {
        for (int step = 0; step <= 180; ++step) {
            const double degrees = side < 0 ? 360 - 2 * step : 2 * step;
            const double angle = degrees * radiansPerDegree;
            const double margin =
                side == 0 ? 0 : 2 * side * (covarianceFactor.transpose() * outline.basis(angle)).norm();
            series.add({degrees, rig.innerRadius - outline.radius(angle) + margin});
        }
    };
    Plot plot{"shell", "Thickness of the shell", {"angle", "°"}, {"thickness", "m"}};
    if (covarianceFactor.size() > 0) {
        plot.series.push_back({.label = "two standard errors", .style = Series::Style::Area, .colour = 1});
        for (const int side : {1, -1}) addThickness(plot.series.back(), front, side);
    }
    addThickness(plot.series.emplace_back(Series{.label = "shell", .colour = 1}), front, 0);
    for (const Front& other : truth) {
        addThickness(plot.series.emplace_back(Series{.label = "truth", .style = Series::Style::Dashed, .colour = 0}),
                     other, 0);
    }
    return plot;
}

} // namespace lenz::solidification
