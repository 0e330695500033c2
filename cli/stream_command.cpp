#include "commands.hpp"
#include "frame_source.hpp"
#include "interrupt.hpp"

#include <lenz/limits.hpp>
#include <lenz/runner/stream.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cli {
namespace {

Index framesIn(const Arrival& arrival) { return arrival.fault.empty() ? arrival.frames.values.cols() : 1; }

/// Until there are `needed` frames and one is sound, or else to the end.
std::vector<Arrival> gather(FrameSource& source, std::optional<Index> needed) {
    std::vector<Arrival> arrivals;
    constexpr Index mostFaults = 20; // At the very start, they rather show a wrong format or order.
    double values = 0;
    for (Index count = 0; values == 0 ? count < mostFaults : !needed || count < *needed;) {
        std::optional<Arrival> arrival = source.next();
        if (!arrival) break;
        count += framesIn(*arrival);
        limits::check("the stream's first frames", values += static_cast<double>(arrival->frames.values.size()),
                      limits::values);
        arrivals.push_back(std::move(*arrival));
    }
    return arrivals;
}

/// Side by side, with NaN for the frames that are bad, or whose channels are not those of the first.
Dataset joined(const std::vector<Arrival>& arrivals, const std::filesystem::path& source) {
    const auto first = std::ranges::find_if(arrivals, [](const Arrival& arrival) { return arrival.fault.empty(); });
    if (first == arrivals.end())
        throw InputError(arrivals.empty() ? source.string() + ": no frame came." : arrivals[0].fault);
    Dataset all = first->frames;
    Index count = 0;
    for (const Arrival& arrival : arrivals) count += framesIn(arrival);
    all.times.resize(0);
    for (ComplexMatrix Dataset::* numbers : {&Dataset::values, &Dataset::errors}) {
        if ((all.*numbers).size() == 0) continue;
        (all.*numbers).setConstant(all.values.rows(), count, std::numeric_limits<double>::quiet_NaN());
        Index next = 0;
        for (const Arrival& arrival : arrivals) {
            const Dataset& part = arrival.frames;
            const bool fits = (part.*numbers).rows() == all.values.rows() &&
                              std::ranges::equal(part.channels.labels.reshaped(), all.channels.labels.reshaped());
            if (fits) (all.*numbers).middleCols(next, framesIn(arrival)) = part.*numbers;
            all.channels.complex = all.channels.complex || part.channels.complex;
            next += framesIn(arrival);
        }
    }
    return all;
}

void feed(Stream& stream, const Arrival& arrival) {
    constexpr Index batch = 128;
    if (!arrival.fault.empty()) stream.skip(arrival.fault);
    const Dataset& all = arrival.frames;
    Dataset part{.source = all.source, .channels = all.channels};
    for (Index first = 0; first < all.values.cols() && !interrupted; first += batch) {
        part.values = all.values.middleCols(first, std::min(batch, all.values.cols() - first));
        stream.push(part);
    }
}

} // namespace

int stream(const Pipeline& pipeline, std::filesystem::path source, const std::filesystem::path& folder,
           double patience) {
    constexpr Index manyFrames = 96;
    Stream::checkDestination(folder);
    const Options file = pipeline.options()["data"]["file"];
    if (source.empty() && !file.given())
        throw InputError("name the frames: a file, a folder, or - for standard input.");
    const bool setUpApart = !source.empty() && file.given();
    if (source.empty()) source = file.path();
    stopGently();

    const std::unique_ptr<FrameSource> frames =
        (is_directory(source) ? framesOfFolder : framesOfFile)(pipeline, source, patience);
    std::optional<Index> needed = Stream::openingFrames(pipeline);
    if (needed && patience == 0 && (is_regular_file(source) || is_directory(source)))
        needed = std::max(*needed, manyFrames);
    std::vector<Arrival> opening = setUpApart ? std::vector<Arrival>() : gather(*frames, needed);
    Stream stream(pipeline, setUpApart ? pipeline.measurements().value_or(Dataset()) : joined(opening, source), folder,
                  {.cancel = &interrupted});
    for (const Arrival& arrival : std::exchange(opening, {})) feed(stream, arrival);
    while (const std::optional<Arrival> arrival = frames->next()) feed(stream, *arrival);

    const auto [count, skipped] = stream.finish();
    fmt::print("{} frames, of which {} were skipped.\nResults: {}\n", count, skipped, folder.string());
    return count > skipped ? exitDone : exitFailed;
}

} // namespace lenz::cli
