#include "rim.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/one_for_each.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::meshing {
namespace {

std::vector<double> perElectrode(const Options& values, std::size_t count) {
    std::vector<double> numbers;
    for (const Options& item :
         oneForEach(values, static_cast<Index>(count), fmt::format("there are {} electrodes", count)))
        numbers.push_back(item.numberOr(0));
    return numbers;
}

double angleBetween(const RimArc& a, const RimArc& b) {
    return std::abs(std::remainder(a.centre - b.centre, 2 * std::numbers::pi));
}

} // namespace

Option widthOption() {
    return option::number("width", "m", "Along the rim: one value, or one for each. 0 makes points.")
        .atLeast(0)
        .oneOrList();
}

std::vector<Option> circleOptions() {
    return {option::integer("count", "How many go round.").between(2, 1024), widthOption(),
            option::number("first_angle", "°", "Of electrode 1's centre, anticlockwise from +x.").byDefault(0),
            option::boolean("clockwise", "The direction of the numbering.").byDefault(false),
            option::number("angles", "°", "Each centre, from first_angle in that direction; by default, evenly spaced.")
                .list(2)
                .optional()};
}

std::vector<RimArc> arcsAt(const std::vector<double>& centres, const Options& width, double radius) {
    const std::vector<double> widths = perElectrode(width, centres.size());
    if (std::ranges::min(widths) == 0 && std::ranges::max(widths) > 0)
        throw width.error("must be 0 for all electrodes or for none.");
    std::vector<RimArc> arcs;
    for (std::size_t i = 0; i < centres.size(); ++i) {
        const RimArc arc{centres[i], widths[i] / radius};
        for (std::size_t j = 0; j < i; ++j) {
            const double apart = angleBetween(arc, arcs[j]);
            if (apart > 1e-6 + (arc.span + arcs[j].span) / 2) continue;
            throw width.error(fmt::format("electrodes {} and {} overlap or touch: they are {:.4g} and {:.4g} m wide, "
                                          "and their centres are {:.4g} m apart along the rim.",
                                          j + 1, i + 1, widths[j], widths[i], apart * radius));
        }
        arcs.push_back(arc);
    }
    return arcs;
}

std::vector<RimArc> arcsOnCircle(const Options& electrodes, double radius) {
    if (!electrodes.given()) return {};
    const int count = electrodes["count"].integer();
    std::vector<double> centres = perElectrode(electrodes["angles"], count);
    const double sense = electrodes["clockwise"].boolean() ? -1 : 1;
    for (int i = 0; i < count; ++i) {
        const double along = electrodes["angles"].given() ? centres[i] : 360.0 * i / count;
        centres[i] = (electrodes["first_angle"].number() + sense * along) * radiansPerDegree;
    }
    return arcsAt(centres, electrodes["width"], radius);
}

double sideAtEdges(const RimArc& arc, const std::vector<RimArc>& all, double plate, double point) {
    if (arc.span > 0) return plate * arc.span;
    double gap = 1;
    for (const RimArc& other : all) {
        if (&other != &arc) gap = std::min(gap, angleBetween(arc, other));
    }
    return point * gap;
}

} // namespace lenz::meshing
