#include "drawings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cable {
namespace {

constexpr int curvePoints = 180;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// `sense` is 1 for anticlockwise and −1 for clockwise.
void appendCircle(Series& series, Complex centre, double radius, int sense) {
    for (int i = 0; i <= curvePoints; ++i) series.add(centre + std::polar(radius, sense * 2 * pi * i / curvePoints));
}

} // namespace

Plot sectionPlot(double radius, const Vector& edges) {
    Series metal{.label = "metal", .style = Series::Style::Area, .colour = Series::grey};
    Series air{.label = "missing", .style = Series::Style::Area, .colour = 1};
    for (Index i = 0; i <= edges.size(); ++i) {
        const double inner = i > 0 ? edges[i - 1] : 0;
        const double outer = i < edges.size() ? edges[i] : radius;
        if (inner == outer) continue;
        Series& series = i % 2 == 0 ? metal : air;
        appendCircle(series, 0, outer, 1);
        appendCircle(series, 0, inner, -1);
        series.add({gap, gap});
    }
    Plot plot{"section", "Cross-section", {"x", "m"}, {"y", "m"}, {metal}, true};
    if (!air.x.empty()) plot.series.push_back(air);
    return plot;
}

Series outlineSeries(std::string label, const Vector& edges, Complex centre) {
    Series series{.label = std::move(label), .style = Series::Style::Dashed, .colour = 0};
    for (const double edge : edges) {
        appendCircle(series, centre, edge, 1);
        series.add({gap, gap});
    }
    return series;
}

Plot profilePlot(double radius, const Vector& edges, const Material& material, std::vector<double> frequencies) {
    std::ranges::sort(frequencies);
    const std::size_t curves = std::min<std::size_t>(5, frequencies.size());
    Plot plot{"profile", "Penetration of the field", {"radius", "m"}, {"|H| / H at the surface", ""}};
    for (std::size_t curve = 1; curve <= curves; ++curve) {
        const double frequency = frequencies[curve * frequencies.size() / curves - 1];
        const RadialField field(radius, edges, material.at(frequency));
        Series& series = plot.series.emplace_back(Series{.label = fmt::format("{:g} Hz", frequency)});
        for (const double r : Vector::LinSpaced(curvePoints + 1, 0, radius))
            series.add({r, std::abs(field.fieldAt(r))});
    }
    return plot;
}

Plot locusPlot(double radius, const Vector& edges, const std::vector<Material>& materials,
               const std::vector<double>& inductions, const std::vector<double>& frequencies) {
    const auto [lowest, highest] = std::ranges::minmax(frequencies);
    Plot plot{"permeability", "Apparent permeability", {"real part", ""}, {"imaginary part", ""}};
    Series intact{.label = "intact", .style = Series::Style::Dashed, .colour = Series::grey};
    for (std::size_t level = 0; level < materials.size(); ++level) {
        const auto apparent = [&](const Vector& rings, double frequency) {
            const RadialField field(radius, rings, materials[level].at(frequency));
            return field.flux() / (vacuumPermeability * pi * radius * radius);
        };
        const int colour = static_cast<int>(level) % Series::grey;
        Series path{.label = inductions.empty() ? "this cable" : fmt::format("{:g} T", inductions[level]),
                    .colour = colour};
        for (const double along : Vector::LinSpaced(curvePoints, 0, 1)) {
            const double frequency = std::lerp(lowest, highest, std::pow(along, 4));
            path.add(apparent(edges, frequency));
            intact.add(apparent({}, frequency));
        }
        intact.add({gap, gap});
        Series marks{.style = Series::Style::Points, .colour = colour};
        for (const double frequency : frequencies) marks.add(apparent(edges, frequency));
        plot.series.insert(plot.series.end(), {path, marks});
    }
    plot.series.insert(plot.series.begin(), intact);
    return plot;
}

} // namespace lenz::cable
