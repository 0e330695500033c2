#include "csv.hpp"

#include <lenz/limits.hpp>

#include <fmt/core.h>

namespace lenz::csv {

Dataset splitFrames(const Dataset& all, const Vector& frameOfRow, const Vector& timeOfRow) {
    std::map<double, Index> frames;
    for (const double frame : frameOfRow) frames[frame] = 0;
    Index frameCount = 0;
    for (auto& [frame, column] : frames) column = frameCount++;

    // A channel is its labels and, where a frame repeats them, the number of the repeat.
    using Labels = std::vector<double>;
    std::map<std::pair<Labels, double>, int> repeats;
    std::map<std::pair<Labels, int>, Index> channels;
    std::vector<Index> firstRows;
    std::vector<Index> channelOfRow;
    for (Index i = 0; i < frameOfRow.size(); ++i) {
        const Vector row = all.channels.labels.row(i).array().isNaN().select(0, all.channels.labels.row(i));
        const Labels labels(row.begin(), row.end());
        const auto [channel, isNew] =
            channels.emplace(std::pair(labels, repeats[{labels, frameOfRow[i]}]++), firstRows.size());
        if (isNew) firstRows.push_back(i);
        channelOfRow.push_back(channel->second);
    }
    const double cells = static_cast<double>(firstRows.size()) * static_cast<double>(frameCount);
    limits::check(all.source, cells, limits::values);
    if (cells > 1e5 + 100 * static_cast<double>(frameOfRow.size())) {
        throw InputError(fmt::format("{}: its {} frames have next to no channel in common. Does a column besides "
                                     "\"frame\" and \"frame_time\" change from frame to frame?",
                                     all.source, frameCount));
    }
    Dataset result = all;
    result.channels.labels = all.channels.labels(firstRows, Eigen::all);
    result.values.resize(std::ssize(firstRows), 0);
    result.lines.clear();
    for (const Index row : firstRows) result.lines.push_back(all.lines[row]);
    for (ComplexMatrix Dataset::* numbers : {&Dataset::values, &Dataset::errors}) {
        if ((all.*numbers).size() == 0) continue;
        (result.*numbers).setConstant(std::ssize(firstRows), frameCount, std::numeric_limits<double>::quiet_NaN());
        for (Index i = 0; i < frameOfRow.size(); ++i)
            (result.*numbers)(channelOfRow[i], frames[frameOfRow[i]]) = (all.*numbers)(i);
    }
    if (timeOfRow.size() == 0 || all.values.size() == 0) return result;
    result.times.resize(frameCount);
    for (Index i = 0; i < frameOfRow.size(); ++i) result.times[frames[frameOfRow[i]]] = timeOfRow[i];
    result.times.array() -= double{result.times[0]};
    return result;
}

} // namespace lenz::csv
