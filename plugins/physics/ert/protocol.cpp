#include "channels.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {

bool Omissions::cover(ConstVectorView quadrupole) const {
    const auto onDrive = [&](double electrode) { return electrode == quadrupole[0] || electrode == quadrupole[1]; };
    return (driven && (onDrive(quadrupole[2]) || onDrive(quadrupole[3]))) ||
           std::ranges::any_of(electrodes, [&](double electrode) { return (quadrupole.array() == electrode).any(); });
}

Option protocolOption() {
    const std::string schemes =
        R"("adjacent" (the default), "opposite", "skip-1", "skip-2" and so on, or "trigonometric".)";
    return option::object(
               "protocol", "What is driven and measured. By default, what the data hold.",
               {option::text("drive", schemes).optional(), option::text("measure", schemes).optional(),
                option::path("file", "Any data file, whose channels are taken. It needs no values.").optional(),
                option::integer("exclude", "Faulty electrodes, whose quadrupoles are left out.")
                    .atLeast(1)
                    .list(0)
                    .optional(),
                option::boolean("driven_electrodes", "Keep the pairs that touch the drive. By default a scheme "
                                                     "drops them, and a file keeps what it has.")
                    .optional()})
        .withDefaults();
}

Protocol makeProtocol(const Options& options, const ModelContext& context, int electrodes) {
    const Options driven = options["driven_electrodes"];
    Omissions omissions{driven.given() && !driven.boolean(), options["exclude"].numbers()};
    for (const Options& electrode : options["exclude"].items()) {
        if (electrode.integer() > electrodes)
            throw electrode.error(fmt::format("the mesh has {} electrodes.", electrodes));
    }
    const bool hasScheme = options["drive"].given() || options["measure"].given();
    if (hasScheme && options["file"].given())
        throw options.error(R"(takes a "file", or "drive" and "measure", not both.)");

    Protocol protocol;
    if (options["file"].given()) {
        protocol = fromDataset(readDataset(context.registry, options["file"]), electrodes, omissions);
    } else if (!hasScheme && context.data != nullptr && !context.data->channels.columns.empty()) {
        protocol = fromDataset(*context.data, electrodes, omissions);
    } else {
        omissions.driven = omissions.driven || !driven.given();
        protocol = fromSchemes(options, electrodes, omissions);
    }
    if (protocol.omissions.electrodes != omissions.electrodes) {
        throw options["exclude"].error("is for quadrupoles, and these patterns are not pairs.");
    }
    if (protocol.uses.empty())
        throw options.error(R"(has no channels: all are left out by "driven_electrodes" or "exclude".)");
    return protocol;
}

} // namespace lenz::ert
