#include "pseudosection.hpp"

#include <lenz/sdk/survey.hpp>

namespace lenz::ert {
namespace {

/// Midway between the two dipoles. An electrode at infinity does not count.
double placeAlongLine(const Eigen::Vector4i& quadrupole, const Matrix& positions) {
    const auto middle = [&](int first, int second) {
        return (positions(0, (first > 0 ? first : second) - 1) + positions(0, (second > 0 ? second : first) - 1)) / 2;
    };
    return (middle(quadrupole[0], quadrupole[1]) + middle(quadrupole[2], quadrupole[3])) / 2;
}

} // namespace

std::vector<Plot> pseudosections(const Channels& quadrupoles, const Matrix& positions, const Vector& measured,
                                 const Vector& predicted) {
    constexpr double absent = std::numeric_limits<double>::quiet_NaN();
    const HalfSpace ground(positions);
    Series places{.style = Series::Style::Points};
    for (Index i = 0; i < quadrupoles.size(); ++i) {
        const Eigen::Vector4i quadrupole = quadrupoles.labels.row(i).cast<int>();
        places.x.push_back(placeAlongLine(quadrupole, positions));
        places.y.push_back(ground.factor(quadrupole) ? -ground.medianDepth(quadrupole) : absent);
    }
    // The `hidden` values have no place, and only share in the colour scale.
    const auto section = [&](const char* name, const char* title, const Axis& axis, const Vector& shown,
                             const Vector& hidden) {
        Series series = places;
        series.shades.assign(shown.begin(), shown.end());
        series.shades.insert(series.shades.end(), hidden.begin(), hidden.end());
        series.x.resize(series.shades.size(), absent);
        series.y.resize(series.shades.size(), absent);
        return Plot{.name = name,
                    .title = title,
                    .x = {"x", "m"},
                    .y = {"pseudo-depth", "m"},
                    .series = {series},
                    .shade = axis};
    };
    const Axis resistivity{"apparent resistivity", "Ω·m", true};
    const Plot modelled = section("pseudosection", "Modelled pseudosection", resistivity, predicted, measured);
    if (measured.array().isNaN().all()) return {modelled};
    return {section("pseudosection_measured", "Measured pseudosection", resistivity, measured, predicted), modelled,
            section("pseudosection_misfit", "Modelled less measured", {"misfit", "%"},
                    100 * (predicted - measured).cwiseQuotient(measured.cwiseAbs()), {})};
}

} // namespace lenz::ert
