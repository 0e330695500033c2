#include "channels.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <set>

namespace lenz::ect {
namespace {

using Pairs = std::set<std::pair<int, int>>;

Pairs namedPairs(const std::string& name, int electrodes) {
    Pairs pairs;
    for (int drive = 1; drive <= electrodes; ++drive) {
        for (int sense = 1; sense <= electrodes; ++sense) {
            if (drive < sense || name == "matrix" || (name == "both-ways" && drive != sense))
                pairs.emplace(drive, sense);
        }
    }
    return pairs;
}

Pairs listedPairs(const Dataset& data, Index drives, Index senses, int electrodes) {
    int highest = 0;
    const auto electrodeAt = [&](Index row, Index column) {
        const double label = data.channels.labels(row, column);
        if (label < 1 || label > electrodes || label != std::floor(label)) {
            throw data.error(row, data.channels.columns[column],
                             fmt::format("electrode {}, but the mesh has the electrodes 1 to {}.", label, electrodes));
        }
        highest = std::max(highest, static_cast<int>(label));
        return static_cast<int>(label);
    };
    Pairs pairs;
    for (Index row = 0; row < data.channels.size(); ++row) {
        const int drive = electrodeAt(row, drives);
        pairs.emplace(drive, electrodeAt(row, senses));
    }
    if (highest < electrodes)
        logWarning(fmt::format("{} uses only {} of the mesh's {} electrodes.", data.source, highest, electrodes));
    return pairs;
}

} // namespace

Option pairsOption() {
    return option::choice("pairs",
                          "Those with drive < sense; also their reverses; or also each electrode's own capacitance. By "
                          "default, those of the data, or else the first.",
                          {"independent", "both-ways", "matrix"})
        .optional();
}

Channels pairChannels(const Options& pairs, const Dataset* data, int electrodes) {
    Pairs chosen = namedPairs(pairs.given() ? pairs.text() : "independent", electrodes);
    if (!pairs.given() && data != nullptr) {
        const std::optional<Index> drives = data->channels.column("drive");
        const std::optional<Index> senses = data->channels.column("sense");
        if (drives && senses) chosen = listedPairs(*data, *drives, *senses, electrodes);
    }
    Channels channels{
        .columns = {"drive", "sense"}, .labels = Matrix(std::ssize(chosen), 2), .quantity = "capacitance", .unit = "F"};
    Index row = 0;
    for (const auto& [drive, sense] : chosen) channels.labels.row(row++) << drive, sense;
    return channels;
}

} // namespace lenz::ect
