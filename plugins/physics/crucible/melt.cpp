#include "melt.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

namespace lenz::crucible {

std::vector<Option> Melt::options() {
    return {option::number("density", "kg/m³", "Of the melt.").positive(),
            option::number("gravity", "m/s²", "Along −z.").atLeast(0).byDefault(9.81),
            option::number("conductivity", "S/m", "Of the melt. With the frequency, it serves to check the skin depth.")
                .positive()
                .optional(),
            option::number("frequency", "Hz", "Of the currents.").positive().optional()};
}

Melt::Melt(const Options& options)
    : density(options["density"].number()), gravity(options["gravity"].number()),
      tension(options["surface_tension"].number()) {
    if (options["conductivity"].given() != options["frequency"].given()) {
        throw options.error("the skin depth needs both \"conductivity\" and \"frequency\".");
    }
    if (options["frequency"].given()) {
        skinDepth = 1 / std::sqrt(std::numbers::pi * options["frequency"].number() * vacuumPermeability *
                                  options["conductivity"].number());
    }
}

void Melt::checkSkin(double volume) const {
    const double radius = std::cbrt(3 * volume / (4 * std::numbers::pi));
    if (!skinDepth || *skinDepth < 0.1 * radius) return;
    logWarning(fmt::format("the skin depth, {:.3g} mm, is {:.0f}% of the melt's mean radius. The model takes it to be "
                           "zero, and so overstates the magnetic pressure.",
                           1e3 * *skinDepth, 100 * *skinDepth / radius));
}

Quantities Melt::loads(double volume, const SurfaceField* field, const Vector& strengths) const {
    Quantities figures{{"volume", volume, "m³"}, {"melt_weight", density * gravity * volume, "N"}};
    if (field != nullptr) {
        const auto [onMelt, onBody] = field->forces(strengths);
        figures.insert(figures.end(), {{"force_on_melt", onMelt, "N"}, {"force_on_body", onBody, "N"}});
    }
    if (skinDepth) figures.push_back({"skin_depth", *skinDepth, "m"});
    return figures;
}

Option chargeOption() {
    return option::tagged(
               "charge", "The solid metal under the rim, which also excludes the field; by default, none.", "shape",
               {option::object("spheroid", "Half of one.", {option::number("axial", "m", "Its depth.").positive()}),
                option::object("cylinder", "With a flat bottom.",
                               {option::number("height", "m", "Its depth.").positive()})})
        .optional();
}

std::vector<Piece> baseUnder(const Options& charge, double rimRadius, double rimHeight) {
    if (charge["axial"].given())
        return {{spheroidArc(rimRadius, charge["axial"].number(), rimHeight, 0, std::numbers::pi / 2), false, true}};
    const double bottom = rimHeight - charge["height"].numberOr(0);
    std::vector<Piece> pieces{{straightLine(0, bottom, rimRadius, bottom), false, true}};
    if (charge.given()) pieces.push_back({straightLine(rimRadius, bottom, rimRadius, rimHeight), true, true});
    return pieces;
}

} // namespace lenz::crucible
