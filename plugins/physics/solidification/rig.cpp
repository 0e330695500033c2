#include "rig.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::solidification {
namespace {

Option loopsOption(const char* name, const std::string& help) {
    const auto point = [](const char* end, const char* endHelp) {
        return option::number(end, "m", endHelp).list(2, 2);
    };
    return option::either(
        name, help + " A list of them, or an evenly spaced ring.",
        {option::object(name, "", {point("plus", "[x, y] of one conductor."), point("minus", "[x, y] of the other.")})
             .list(),
         option::object(name, "",
                        {option::integer("count", "How many are in the ring.").between(1, 1024),
                         option::number("radius", "m", "Of the ring.").positive(),
                         option::number("first_angle", "°", "Of the first plus conductor.").byDefault(0),
                         option::number("span", "°", "From each plus conductor to its minus one, anticlockwise.")})});
}

std::vector<Loop> readLoops(const Options& options, double pipeRadius) {
    std::vector<Loop> loops;
    const auto add = [&](const Loop& loop, const Options& place) {
        const double nearest = std::min(std::abs(loop.plus), std::abs(loop.minus));
        if (nearest <= pipeRadius) {
            throw place.error(
                fmt::format("a conductor is {:.4g} m from the axis, inside the pipe, whose outer radius is {} m.",
                            nearest, pipeRadius));
        }
        if (std::abs(loop.plus - loop.minus) < 1e-9 * nearest)
            throw place.error("the two conductors are at the same point.");
        loops.push_back(loop);
    };
    if (options.isList()) {
        const auto point = [](const Options& pair) { return Complex(pair.numbers()[0], pair.numbers()[1]); };
        for (const Options& item : options.items()) add({point(item["plus"]), point(item["minus"])}, item);
        return loops;
    }
    const auto point = [&](double degrees) {
        return std::polar(options["radius"].number(), degrees * radiansPerDegree);
    };
    const int count = options["count"].integer();
    for (int i = 0; i < count; ++i) {
        const double angle = options["first_angle"].number() + 360.0 * i / count;
        add({point(angle), point(angle + options["span"].number())}, options);
    }
    return loops;
}

} // namespace

std::vector<Option> Rig::options() {
    const auto conductivity = [](const char* name, const char* help) {
        return option::number(name, "S/m", help).positive();
    };
    return {option::object("pipe", "The wall, which is not magnetic.",
                           {option::number("inner_radius", "m", "Of the bore.").positive(),
                            option::number("outer_radius", "m", "Of the outside.").positive(),
                            conductivity("conductivity", "Of the wall.")}),
            conductivity("liquid_conductivity", "Of the core."),
            conductivity("solid_conductivity", "Of the frozen shell."),
            frequenciesOption(),
            option::number("current", "A", "Along +z in a source's plus conductor.").positive().byDefault(1),
            loopsOption("sources", "Pairs of line currents."),
            loopsOption("sensors", "Long solenoids of one turn."),
            option::choice("output", "The voltage less that of an all-solid pipe, or all of it.", {"change", "total"})
                .byDefault("change")};
}

Rig::Rig(const Options& options, const Dataset* data)
    : innerRadius(options["pipe"]["inner_radius"].number()), outerRadius(options["pipe"]["outer_radius"].number()),
      wallConductivity(options["pipe"]["conductivity"].number()),
      liquidConductivity(options["liquid_conductivity"].number()),
      solidConductivity(options["solid_conductivity"].number()), current(options["current"].number()),
      total(options["output"].text() == "total"), frequencies(frequenciesOf(options, data)),
      sources(readLoops(options["sources"], outerRadius)), sensors(readLoops(options["sensors"], outerRadius)) {
    if (outerRadius <= innerRadius) throw options["pipe"]["outer_radius"].error("must exceed the inner radius.");
    if (liquidConductivity == solidConductivity) {
        throw options["liquid_conductivity"].error("equals the solid's, so the front cannot be seen.");
    }
    for (std::size_t i = 0; total && i < sources.size() * sensors.size(); ++i) {
        const Loop& source = sources[i / sensors.size()];
        const Loop& sensor = sensors[i % sensors.size()];
        const double apart = std::min({std::abs(source.plus - sensor.plus), std::abs(source.plus - sensor.minus),
                                       std::abs(source.minus - sensor.plus), std::abs(source.minus - sensor.minus)});
        if (apart < 1e-9 * outerRadius)
            throw options["output"].error("a sensor lies on a source, where the total voltage is infinite.");
    }
}

Channels Rig::channels() const {
    Channels channels{.columns = {"frequency", "source", "sensor"},
                      .labels = Matrix(std::ssize(frequencies) * std::ssize(sources) * std::ssize(sensors), 3),
                      .complex = true,
                      .quantity = total ? "voltage" : "scattered voltage",
                      .unit = "V/m"};
    Index row = 0;
    for (const double frequency : frequencies) {
        for (int source = 1; source <= std::ssize(sources); ++source) {
            for (int sensor = 1; sensor <= std::ssize(sensors); ++sensor)
                channels.labels.row(row++) << frequency, source, sensor;
        }
    }
    return channels;
}

} // namespace lenz::solidification
