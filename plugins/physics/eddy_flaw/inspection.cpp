#include "inspection.hpp"

#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

namespace lenz::eddy_flaw {
namespace {

Option lengthOption(const char* name, const char* help) { return option::number(name, "m", help).positive(); }

std::vector<Option> coilOptions() {
    return {option::number("inner_radius", "m", "Of the winding.").atLeast(0),
            lengthOption("outer_radius", "Of the winding."), lengthOption("length", "Along the axis."),
            option::number("turns", "", "May be fractional.").positive().byDefault(1)};
}

Interval readRadii(const Options& body) {
    const Interval radii{body["inner_radius"].number(), body["outer_radius"].number()};
    if (radii.length() <= 0) {
        throw body["outer_radius"].error(
            fmt::format("is {} m, but must exceed the inner radius, {} m.", radii.high, radii.low));
    }
    return radii;
}

Coil readCoil(const Options& options, const Tube& tube) {
    const Coil coil{readRadii(options), options["length"].number(), options["turns"].number()};
    if (coil.radii.high >= tube.radii.low) {
        throw options["outer_radius"].error(
            fmt::format("is {} m, so the coil touches the wall. It must be below the tube's inner radius, {} m.",
                        coil.radii.high, tube.radii.low));
    }
    return coil;
}

std::vector<double> evenlySpaced(const Options& range) {
    const double from = range["from"].number();
    const double to = range["to"].number();
    if (from == to) throw range["to"].error("must differ from \"from\".");
    std::vector<double> values(range["count"].integer());
    for (int i = 0; i < std::ssize(values); ++i) values[i] = std::lerp(from, to, i / (std::ssize(values) - 1.0));
    return values;
}

std::vector<double> readPositions(const Options& given, const Dataset* data) {
    return given.isObject() ? evenlySpaced(given) : labelValues(given, data, "position", option::number("", "m", ""));
}

} // namespace

std::vector<Option> inspectionOptions() {
    std::vector<Option> probe = coilOptions();
    probe.push_back(lengthOption("spacing", "Makes it a differential pair, with centres this far apart.").optional());
    return {
        option::object("tube", "Infinitely long and not magnetic.",
                       {lengthOption("inner_radius", "Of the wall."), lengthOption("outer_radius", "Of the wall."),
                        option::number("conductivity", "S/m", "Of the sound metal.").positive()}),
        option::object("exciter", "A coil fixed at z = 0. Without it, the probe carries the current.", coilOptions())
            .optional(),
        option::object("probe", "The coil that moves along the axis.", probe),
        option::number("current", "A", "In each driven coil.").positive().byDefault(1),
        frequenciesOption(),
        option::either(
            "positions", "The z of the probe's centre; by default, those of the data.",
            {option::number("positions", "m", "").list(),
             option::object("positions", "",
                            {option::number("from", "m", "The first."), option::number("to", "m", "The last."),
                             option::integer("count", "Evenly spaced.").between(2, 100000)})})
            .optional()};
}

Inspection readInspection(const Options& options, const Dataset* data) {
    const Tube tube{readRadii(options["tube"]), options["tube"]["conductivity"].number()};
    Inspection inspection{.tube = tube,
                          .probe = readCoil(options["probe"], tube),
                          .current = options["current"].number(),
                          .frequencies = frequenciesOf(options, data),
                          .positions = readPositions(options["positions"], data)};
    if (options["exciter"].given()) inspection.exciter = readCoil(options["exciter"], tube);
    if (const Options spacing = options["probe"]["spacing"]; spacing.given()) {
        if (spacing.number() < inspection.probe.length) {
            throw spacing.error(
                fmt::format("is {} m, so the two coils overlap. It must be at least their length, {} m.",
                            spacing.number(), inspection.probe.length));
        }
        inspection.spacing = spacing.number();
    }
    return inspection;
}

Channels scanChannels(const Inspection& inspection) {
    Channels channels{.columns = {"frequency", "position"},
                      .labels = Matrix(inspection.frequencies.size() * inspection.positions.size(), 2),
                      .complex = true,
                      .quantity = "change of EMF",
                      .unit = "V",
                      .columnUnits = {"Hz", "m"}};
    Index next = 0;
    for (const double frequency : inspection.frequencies) {
        for (const double position : inspection.positions) channels.labels.row(next++) << frequency, position;
    }
    return channels;
}

} // namespace lenz::eddy_flaw
