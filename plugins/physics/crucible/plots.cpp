#include "plots.hpp"

#include <ranges>

namespace lenz::crucible {
namespace {

/// Up the right side, and down the left.
Series bothSides(Series series, const std::vector<MeridianPoint>& points) {
    for (const MeridianPoint& point : points) series.add(point.r, point.z);
    for (const MeridianPoint& point : points | std::views::reverse) series.add(-point.r, point.z);
    return series;
}

} // namespace

Plot sectionPlot(const Body& body, const std::string& label, const Coils& coils, const Curve* achieved) {
    constexpr int steps = 150;
    constexpr double gap = std::numeric_limits<double>::quiet_NaN();
    Plot plot{"section", "Section through the axis", {"r", "m"}, {"z", "m"}, {}, true};
    std::vector<MeridianPoint> base;
    for (const Piece& piece : body.base) std::ranges::copy(sample(piece.curve, steps), std::back_inserter(base));
    if (!base.empty() && base.front().z < base.back().z) {
        plot.series.push_back(bothSides({.label = "solid charge", .style = Series::Style::Area, .colour = 7}, base));
    }
    plot.series.push_back(
        bothSides({.label = label, .style = Series::Style::Area, .colour = 1}, sample(body.melt.curve, steps)));
    if (achieved != nullptr)
        plot.series.push_back(bothSides({.label = "achieved", .colour = 0}, sample(*achieved, steps)));

    Series centres{.label = "coils", .style = Series::Style::Points, .colour = 2};
    Series sections{.style = Series::Style::Area, .colour = 2};
    for (const Coils::Coil& coil : coils.all()) {
        for (const double r : {-coil.r, coil.r}) {
            centres.add(r, coil.z);
            for (const auto& [across, up] : {std::pair(-0.5, -0.5), {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}, {gap, gap}}) {
                sections.add(r + across * coil.width, coil.z + up * coil.height);
            }
        }
    }
    if (!coils.all().empty()) plot.series.insert(plot.series.end(), {sections, centres});
    return plot;
}

Plot deviationPlot(const Body& wanted, const Curve& achieved) {
    const std::vector<MeridianPoint> whole = wanted.outline(2000);
    Series deviation;
    for (const MeridianPoint& point : sample(achieved, 200)) {
        const double distance = distanceTo(whole, point.r, point.z);
        deviation.add(point.z, encloses(whole, std::max(point.r, 0.0), point.z) ? -distance : distance);
    }
    return {"deviation", "Achieved surface less the wanted one", {"z", "m"}, {"distance outwards", "m"}, {deviation}};
}

Plot currentPlot(const Coils& coils, const Vector& currents) {
    Series stems{.colour = 2};
    Series tips{.style = Series::Style::Points, .colour = 2};
    for (const Coils::Coil& coil : coils.all()) {
        tips.add(coil.z, std::copysign(1.0, coil.turns) * currents[coil.circuit]);
        for (const double y : {0.0, tips.y.back(), std::numeric_limits<double>::quiet_NaN()}) stems.add(coil.z, y);
    }
    return {"currents", "Coil currents", {"z", "m"}, {"RMS current", "A"}, {stems, tips}};
}

} // namespace lenz::crucible
