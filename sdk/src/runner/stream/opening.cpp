#include "opening.hpp"

#include "../files/reading.hpp"
#include "../fit/frames.hpp"

#include <lenz/runner/stream.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

/// The whole frame that differs most from the first: a weight cannot be chosen from data that show nothing.
Index liveliestFrame(const ComplexMatrix& values) {
    const Eigen::RowVectorX<Index> counts = values.array().isFinite().colwise().count();
    Index first = 0;
    counts.maxCoeff(&first);
    Index best = first;
    double largest = 0;
    for (Index j = first + 1; j < values.cols(); ++j) {
        const Vector differences = (values.col(j) - values.col(first)).cwiseAbs2();
        const double distance = differences.array().isFinite().select(differences, 0).sum();
        if (counts[j] == counts[first] && distance > largest) std::tie(best, largest) = std::pair(j, distance);
    }
    return best;
}

} // namespace

std::optional<Index> Stream::openingFrames(const Pipeline& pipeline) {
    const Options data = pipeline.options()["data"];
    Index needed = 1;
    for (const auto& [file, frame] : {std::pair("", "frame"), referenceOptions[0], referenceOptions[1]}) {
        const Options choice = data[frame];
        if (!choice.given() || data[file].isText()) continue;
        if (choice.isText() || (choice.isObject() && !choice["to"].given())) return std::nullopt;
        for (const Options& number : (choice.isObject() ? choice["to"] : choice).items())
            needed = std::max<Index>(needed, number.integer());
    }
    return needed;
}

Pipeline onOpening(const Pipeline& pipeline, const Dataset& opening) {
    const Options data = pipeline.options()["data"];
    std::vector<std::string> settings{"truth=null"};
    if (!data["frame"].given() && opening.values.size() > 0)
        settings.push_back(fmt::format("data.frame={}", liveliestFrame(opening.values) + 1));
    if (data["reference"].given() && !data["reference"].isText() && !data["reference_frame"].given())
        settings.emplace_back(data["reference"].boolean() ? "data.reference_frame=1" : "data.reference=null");
    const Pipeline settled = pipeline.with(settings);

    std::vector<Dataset> references;
    for (const auto& [file, frame] : referenceOptions) {
        if (data[file].isText()) {
            references.push_back(readAs(pipeline.registry(), data[file], data));
        } else if (settled.options()["data"][frame].given()) {
            references.push_back(opening);
        } else if (data[file].given() && data[file].boolean()) {
            throw data[file].error("must name a file, since a stream is not simulated.");
        }
    }
    return settled.withData(opening, std::move(references));
}

} // namespace lenz
