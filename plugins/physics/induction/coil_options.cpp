#include "coil_options.hpp"

#include <Eigen/Geometry>

#include <numbers>

namespace lenz::induction {
namespace {

std::vector<Option> windingOptions() {
    const auto direction = [](const char* name, const char* help) { return option::number(name, "", help).list(3, 3); };
    return {pointOption("center", "The middle of the winding.").optional(),
            direction("axis", "The current is right-handed about it.").optional(),
            option::number("inner_radius", "m", "Of the winding, or of a racetrack's corners.").atLeast(0).optional(),
            option::number("outer_radius", "m", "Likewise.").positive().optional(),
            option::number("length", "m", "Along the axis.").atLeast(0).optional(),
            option::number("straights", "m", "A racetrack's straight sides: along `heading`, and across it.")
                .atLeast(0)
                .list(2, 2)
                .optional(),
            direction("heading", "The direction of a racetrack's first straight.").optional(),
            pointOption("path", "In place of all the above: the vertices of a closed polyline.").list(3).optional(),
            option::number("wire_radius", "m", "Of the wire or bundle along a path.").positive().optional(),
            option::number("turns", "", "Negative to wind it the other way.").byDefault(1)};
}

Options needed(const Options& options, const char* name) {
    if (!options[name].given()) throw options.error(std::string("needs \"") + name + "\".");
    return options[name];
}

void refuse(const Options& options, std::initializer_list<const char*> names, const char* reason) {
    for (const char* name : names) {
        if (options[name].given()) throw options[name].error(reason);
    }
}

Winding pathWinding(const Options& options) {
    refuse(options, {"center", "axis", "inner_radius", "outer_radius", "length", "straights", "heading"},
           "is not for a winding along a \"path\".");
    const std::vector<Options> items = options["path"].items();
    Eigen::Matrix3Xd vertices(3, std::ssize(items));
    for (Index i = 0; i < vertices.cols(); ++i) vertices.col(i) = readPoint(items[i]);
    if ((vertices.colwise() - vertices.col(0)).isZero(0)) throw options["path"].error("has no length.");
    return {.form = woundAlong(std::move(vertices), needed(options, "wire_radius").number())};
}

Winding bobbinWinding(const Options& options) {
    refuse(options, {"wire_radius"}, "is for a winding along a \"path\".");
    Bobbin bobbin{needed(options, "inner_radius").number(), needed(options, "outer_radius").number(),
                  needed(options, "length").number(), Eigen::Vector2d::Zero()};
    if (bobbin.innerRadius >= bobbin.outerRadius)
        throw options["inner_radius"].error("must be below \"outer_radius\".");
    const Vector3 axis = readPoint(needed(options, "axis")).stableNormalized();
    if (axis.isZero(0)) throw options["axis"].error("is zero, and so has no direction.");
    Vector3 across = axis.unitOrthogonal();
    if (options["straights"].given()) {
        bobbin.sides = Eigen::Vector2d(options["straights"].numbers().data());
        across = axis.cross(readPoint(needed(options, "heading")).stableNormalized());
        if (across.norm() < 1e-6) throw options["heading"].error("must point away from the axis.");
    } else {
        refuse(options, {"heading"}, "is for a racetrack, which has \"straights\".");
    }
    Winding winding{.form = woundOn(bobbin), .origin = readPoint(needed(options, "center"))};
    winding.rotation << across.normalized().cross(axis), across.normalized(), axis;
    return winding;
}

Winding windingOf(const Options& options) {
    Winding winding = options["path"].given() ? pathWinding(options) : bobbinWinding(options);
    winding.turns = options["turns"].number();
    if (winding.turns == 0) throw options["turns"].error("must not be 0.");
    return winding;
}

Coil coilOf(const Options& options) {
    const std::string role = options["role"].text();
    Coil coil{{windingOf(options)}, role != "sense", role != "drive", options};
    for (const Options& further : options["series"].items()) coil.windings.push_back(windingOf(further));
    if (options["gradiometer"].given()) {
        const Vector3 offset = readPoint(options["gradiometer"]);
        if (offset.isZero(0)) throw options["gradiometer"].error("is zero, so the two halves would cancel.");
        for (Winding opposed : std::vector(coil.windings)) {
            opposed.origin += offset;
            opposed.turns = -opposed.turns;
            coil.windings.push_back(opposed);
        }
    }
    return coil;
}

} // namespace

Option pointOption(std::string name, std::string help) {
    return option::number(std::move(name), "m", std::move(help)).list(3, 3);
}

Vector3 readPoint(const Options& coordinates) { return Vector3(coordinates.numbers().data()); }

Option coilsOption() {
    std::vector<Option> members = windingOptions();
    members.insert(
        members.end(),
        {option::object("series", "Further windings between the same terminals.", windingOptions()).list().optional(),
         pointOption("gradiometer", "The offset of an opposed copy in series.").optional(),
         option::integer("ring", "This many such coils, evenly spaced anticlockwise about the z axis.")
             .between(1, 256)
             .byDefault(1),
         option::choice("role", "Which pairs it takes part in by default.", {"both", "drive", "sense"})
             .byDefault("both")});
    return option::object("coils", "Numbered from 1, a ring's in turn. They need no mesh.", members).oneOrList();
}

std::vector<Coil> readCoils(const Options& options) {
    std::vector<Coil> coils;
    for (const Options& item : options.items()) {
        const int count = item["ring"].integer();
        for (int i = 0; i < count; ++i) {
            const Eigen::Matrix3d turn(Eigen::AngleAxisd(2 * std::numbers::pi * i / count, Vector3::UnitZ()));
            for (Winding& winding : coils.emplace_back(coilOf(item)).windings) {
                winding.rotation = turn * winding.rotation;
                winding.origin = turn * winding.origin;
            }
        }
    }
    return coils;
}

} // namespace lenz::induction
