#include <lenz/dataset.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace lenz {

std::optional<Index> Channels::column(std::string_view name) const {
    const auto found = std::ranges::find(columns, name);
    if (found == columns.end()) return std::nullopt;
    return found - columns.begin();
}

std::string Dataset::place(Index channel) const {
    return lines.empty() ? fmt::format("{}, value {}", source, channel + 1)
                         : fmt::format("{}, line {}", source, lines[channel]);
}

InputError Dataset::error(Index channel, std::string_view column, const std::string& message) const {
    return InputError(fmt::format("{}{}{}: {}", place(channel), column.empty() ? "" : ", column ", column, message));
}

Dataset selectRows(Dataset dataset, const std::vector<Index>& rows) {
    dataset.channels.labels = dataset.channels.labels(rows, Eigen::all).eval();
    dataset.values = dataset.values(rows, Eigen::all).eval();
    if (dataset.errors.size() > 0) dataset.errors = dataset.errors(rows, Eigen::all).eval();
    if (dataset.lines.empty()) return dataset;
    const std::vector<int> all = std::exchange(dataset.lines, {});
    for (const Index row : rows) dataset.lines.push_back(all[row]);
    return dataset;
}

std::string flawIn(const Dataset& dataset) {
    const Channels& channels = dataset.channels;
    const ComplexMatrix& values = dataset.values;
    if (channels.labels.cols() != std::ssize(channels.columns))
        return fmt::format("{} columns of labels for {} names", channels.labels.cols(), channels.columns.size());
    if (values.size() > 0 && values.rows() != channels.size() && !channels.columns.empty())
        return fmt::format("{} values for {} channels", values.rows(), channels.size());
    if (dataset.errors.size() > 0 && (dataset.errors.rows() != values.rows() || dataset.errors.cols() != values.cols()))
        return fmt::format("{} errors for {} values", dataset.errors.size(), values.size());
    if (!dataset.lines.empty() && std::ssize(dataset.lines) != std::max(channels.size(), values.rows()))
        return fmt::format("{} line numbers for {} channels", dataset.lines.size(), channels.size());
    if (dataset.times.size() > 0 && dataset.times.size() != values.cols())
        return fmt::format("{} times for {} frames", dataset.times.size(), values.cols());
    if (!channels.complex && (values.imag().array().abs() > 0).any())
        return "imaginary parts in channels that are not marked as complex";
    return "";
}

} // namespace lenz
