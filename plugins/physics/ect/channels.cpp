#include "channels.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

namespace lenz::ect {

Channels pairChannels(const Options& model, const Dataset* data, int electrodes) {
    const std::vector<SensorPair> pairs = pairsOf(model, data, {electrodes, "electrode"});
    Channels channels{
        .columns = {"drive", "sense"}, .labels = Matrix(std::ssize(pairs), 2), .quantity = "capacitance", .unit = "F"};
    Index row = 0;
    for (const auto& [drive, sense] : pairs) channels.labels.row(row++) << drive + 1, sense + 1;
    const double highest = channels.labels.maxCoeff();
    if (data != nullptr && !model["pairs"].given() && highest < electrodes)
        logWarning(fmt::format("{} uses only {} of the mesh's {} electrodes.", data->source, highest, electrodes));
    return channels;
}

} // namespace lenz::ect
