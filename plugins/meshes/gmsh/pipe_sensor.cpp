#include "pipe_sensor.hpp"

#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::meshing {
namespace {

/// Of the bore's radius: the thinnest wall or gap.
constexpr double leastClearance = 1e-4;

std::vector<double> pipeRadii(const Options& options) {
    std::vector<double> radii{options["inner_radius"].number(), options["outer_radius"].number()};
    const double screen = options["screen_radius"].number();
    const double least = leastClearance * radii[0];
    if (radii[1] < radii[0] + least) throw options["outer_radius"].error("must be larger than inner_radius.");
    if (screen == radii[1] && options["electrodes"]["inside"].boolean()) return radii;
    if (screen < radii[1] + least) {
        throw options["screen_radius"].error(
            "must be larger than outer_radius, or equal to it if the electrodes are inside.");
    }
    radii.push_back(screen);
    return radii;
}

} // namespace

std::vector<Option> PipeSensor::options() {
    const auto length = [](const char* name, const char* help) { return option::number(name, "m", help).positive(); };
    return {
        length("inner_radius", "Of the bore."),
        length("outer_radius", "Of the wall."),
        length("screen_radius", "Of the earthed screen."),
        length("height", "Makes the pipe 3D, from z = 0 to this.").optional(),
        option::object(
            "electrodes", "Evenly spaced, and numbered ring by ring.",
            {option::integer("count", "In each ring.").between(2, 256),
             option::number("angle", "°", "That each spans.").atLeast(0.1),
             option::number("first_angle", "°", "Of electrode 1's centre, anticlockwise from +x.").byDefault(0),
             option::boolean("clockwise", "The direction of the numbering.").byDefault(false),
             option::boolean("inside", "They line the bore, instead of lying on the wall's outside.").byDefault(false),
             length("height", "Along the pipe, in 3D.").optional(),
             option::number("rings", "m", "The heights of the rings' centres; by default, one in the middle.")
                 .list()
                 .optional()}),
        option::object("radial_guards", "Earthed strips midway between the electrodes, from the screen inwards.",
                       {length("radius", "At which they end; by default, that of the electrodes.").optional()})
            .optional(),
        option::object("axial_guards", "Electrodes beyond both ends of each electrode, in 3D.",
                       {length("height", "Of each."), length("gap", "Between a guard and its electrode."),
                        option::boolean("driven", "With their electrode; otherwise they are earthed.").byDefault(true)})
            .optional()};
}

PipeSensor::PipeSensor(const Options& options)
    : radii(pipeRadii(options)), count(options["electrodes"]["count"].integer()),
      electrodeRadius(radii[options["electrodes"]["inside"].boolean() ? 0 : 1]),
      firstAngle(options["electrodes"]["first_angle"].number() * radiansPerDegree),
      pitch((options["electrodes"]["clockwise"].boolean() ? -360 : 360) * radiansPerDegree / count),
      span(options["electrodes"]["angle"].number() * radiansPerDegree) {
    if (std::abs(pitch) - span < leastClearance) {
        throw options["electrodes"]["angle"].error(
            fmt::format("must be below {:g}°, or the {} electrodes touch.", 360.0 / count, count));
    }
    if (const Options guards = options["radial_guards"]; guards.given()) {
        guardRadius = guards["radius"].numberOr(electrodeRadius);
        if (*guardRadius < radii.front() || *guardRadius > radii.back() - leastClearance * radii.front())
            throw guards["radius"].error("must be at least inner_radius, and less than screen_radius.");
    }
    if (options["height"].given()) {
        height = options["height"].number();
        placeBands(options);
        return;
    }
    for (const Options& axial :
         {options["electrodes"]["height"], options["electrodes"]["rings"], options["axial_guards"]}) {
        if (axial.given()) throw axial.error("is for a 3D pipe, which needs a \"height\". In 2D, set model.depth.");
    }
    bands = {{-1, 1, "electrode", 1}};
}

void PipeSensor::placeBands(const Options& options) {
    const Options electrodes = options["electrodes"];
    const Options guards = options["axial_guards"];
    if (!electrodes["height"].given()) throw electrodes["height"].error("is required for a 3D pipe.");
    const double top = options["height"].number();
    const double half = electrodes["height"].number() / 2;
    int number = 1;
    for (const double centre : electrodes["rings"].given() ? electrodes["rings"].numbers() : std::vector{top / 2}) {
        bands.push_back({centre - half, centre + half, "electrode", number});
        if (guards.given()) {
            const double near = half + guards["gap"].number();
            const double far = near + guards["height"].number();
            const bool driven = guards["driven"].boolean();
            for (const auto& [from, to] : {std::pair(-far, -near), {near, far}})
                bands.push_back({centre + from, centre + to, driven ? "guard" : "guards", driven ? number : 0});
        }
        number += count;
    }
    std::ranges::sort(bands, {}, &Band::bottom);
    if (bands.front().bottom < -1e-9 * top || bands.back().top > (1 + 1e-9) * top) {
        throw options["height"].error(fmt::format("the electrodes and their guards reach from z = {:.4g} to {:.4g} m, "
                                                  "beyond the pipe's ends.",
                                                  bands.front().bottom, bands.back().top));
    }
    for (std::size_t i = 1; i < bands.size(); ++i) {
        if (bands[i].bottom - bands[i - 1].top >= leastClearance * radii.front()) continue;
        throw electrodes.error(fmt::format("two rings, or their guards, touch at z = {:.4g} m.", bands[i].bottom));
    }
}

std::string PipeSensor::metalAt(const Corners& face, bool between) const {
    const double tolerance = leastClearance * radii.front() / 100;
    const Eigen::ArrayXd distances = face.topRows(2).colwise().norm();
    const Point middle = face.rowwise().mean();
    const double turns = (std::atan2(middle[1], middle[0]) - firstAngle) / pitch;
    if (between && (distances - radii.back()).abs().maxCoeff() < tolerance) return "screen";
    if (between && (distances - electrodeRadius).abs().maxCoeff() < tolerance) {
        const double z = height ? middle[2] : 0;
        const auto band = std::ranges::find_if(bands, [&](const Band& own) { return own.bottom < z && z < own.top; });
        if (band == bands.end() || std::abs((turns - std::round(turns)) * pitch) > span / 2) return "";
        const auto index = (std::lround(turns) % count + count) % count;
        return band->firstNumber == 0 ? band->name : band->name + std::to_string(band->firstNumber + index);
    }
    const double strip = angle(std::floor(turns) + 0.5);
    const double aside = (std::cos(strip) * face.row(1) - std::sin(strip) * face.row(0)).cwiseAbs().maxCoeff();
    return guardRadius && aside < tolerance && distances.minCoeff() > *guardRadius - tolerance ? "guards" : "";
}

} // namespace lenz::meshing
