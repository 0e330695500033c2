#include "channels.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

bool measuresOnDrive(const Protocol& protocol) {
    return std::ranges::any_of(protocol.uses, [&](const auto& use) {
        return protocol.drives.col(use.first).cwiseProduct(protocol.meters.col(use.second)).cwiseAbs().sum() > 1e-9;
    });
}

} // namespace

bool Omissions::cover(ConstVectorView quadrupole) const {
    const auto onDrive = [&](double electrode) {
        return electrode > 0 && (electrode == quadrupole[0] || electrode == quadrupole[1]);
    };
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

std::optional<Dataset> listedChannels(const Options& options, const ModelContext& context) {
    const bool hasScheme = options["drive"].given() || options["measure"].given();
    if (hasScheme && options["file"].given())
        throw options.error(R"(takes a "file", or "drive" and "measure", not both.)");
    if (options["file"].given()) return readDataset(context.registry, options["file"]);
    if (hasScheme || context.data == nullptr || context.data->channels.columns.empty()) return std::nullopt;
    return *context.data;
}

Protocol makeProtocol(const Options& options, const std::optional<Dataset>& listed, const Array& array) {
    const int electrodes = array.count;
    const Options driven = options["driven_electrodes"];
    Omissions omissions{driven.given() && !driven.boolean(), options["exclude"].numbers()};
    for (const Options& electrode : options["exclude"].items()) {
        if (electrode.integer() > electrodes)
            throw electrode.error(fmt::format("the mesh has {} electrodes.", electrodes));
    }
    if (!listed && !driven.given()) omissions.driven = true;
    Protocol protocol = listed ? fromDataset(*listed, array, omissions) : fromSchemes(options, electrodes, omissions);
    if (array.points.size() > 0 && measuresOnDrive(protocol)) {
        throw options.error(
            "is singular: it measures on driven electrodes, where the potential of a point is infinite. "
            "Leave those channels out, or give the electrodes a width.");
    }
    if (protocol.omissions.electrodes != omissions.electrodes) {
        throw options["exclude"].error("is for quadrupoles, and these patterns are not pairs.");
    }
    if (protocol.uses.empty())
        throw options.error(R"(has no channels: all are left out by "driven_electrodes" or "exclude".)");
    return protocol;
}

} // namespace lenz::ert
