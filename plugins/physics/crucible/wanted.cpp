#include "wanted.hpp"

#include "profile.hpp"

#include <fmt/core.h>

#include <numbers>

namespace lenz::crucible {

Option surfaceOption() {
    return option::tagged(
        "surface", "The wanted shape.", "shape",
        {option::object("spheroid", "Centred on z = 0: the upper half is melt, and the lower half solid charge.",
                        {option::number("radial", "m", "Its semi-axis along r.").positive(),
                         option::number("axial", "m", "That along z.").positive()}),
         option::object(
             "profile", "A smooth curve through points.",
             {option::path(
                  "file",
                  "A table of r and z, from the rim to the apex; or from pole to pole, with the melt above z = 0."),
              chargeOption()})});
}

Body wantedBody(const Options& surface) {
    const Curve whole = surface["file"].given() ? readProfile(surface["file"].path())
                                                : spheroidArc(surface["radial"].number(), surface["axial"].number(), 0,
                                                              0, std::numbers::pi);
    const MeridianPoint first = whole(0);
    if (first.r > 1e-9 * (whole(1).z - first.z)) return {baseUnder(surface["charge"], first.r, first.z), {whole, true}};
    if (surface["charge"].given())
        throw surface["charge"].error("needs a profile that begins at a rim, and this one is closed.");
    if (first.z >= 0 || whole(1).z <= 0) {
        throw surface["file"].error(
            "a profile from pole to pole must pass z = 0, where the melt rests on the solid charge.");
    }
    const double rim = parameterAtHeight(whole, 0);
    return {{{partOf(whole, 0, rim)}}, {partOf(whole, rim, 1)}};
}

double holdingPressure(const Melt& melt, const Curve& surface, double parameter) {
    const MeridianPoint apex = surface(1);
    const MeridianPoint point = surface(parameter);
    return melt.density * melt.gravity * (apex.z - point.z) + melt.tension * (apex.curvature - point.curvature);
}

void checkHoldable(const Melt& melt, const Curve& surface, const Options& place) {
    constexpr int steps = 400;
    constexpr double slack = 0.005; // A spline's curvature is not exact.
    Vector pressures(steps + 1);
    for (int i = 0; i <= steps; ++i) pressures[i] = holdingPressure(melt, surface, 1.0 * i / steps);
    Index worst = 0;
    if (pressures.minCoeff(&worst) < -slack * pressures.maxCoeff()) {
        const MeridianPoint point = surface(static_cast<double>(worst) / steps);
        throw place.error(fmt::format(
            "needs a negative magnetic pressure, {:.3g} Pa at r = {:.4g} m, z = {:.4g} m, but a field can only push. "
            "The surface there lies above its apex, or curves more sharply than its depth allows.",
            pressures[worst], point.r, point.z));
    }
    if (pressures.maxCoeff() <= 1e-9 * melt.tension * surface(1).curvature)
        throw place.error("needs no field to keep its shape.");
}

} // namespace lenz::crucible
