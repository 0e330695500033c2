#include "channel_index.hpp"

#include <fmt/format.h>

namespace lenz {
namespace {

double snap(double label, const std::set<double>& known) {
    constexpr double rounding = 1e-5; // Six significant digits.
    auto nearest = known.lower_bound(label);
    if (nearest == known.end() || (nearest != known.begin() && label - *std::prev(nearest) < *nearest - label)) {
        --nearest;
    }
    const double tolerance = rounding * std::abs(label) + 1e-9 * (*known.rbegin() - *known.begin());
    return std::abs(*nearest - label) <= tolerance ? *nearest : label;
}

} // namespace

ChannelIndex::ChannelIndex(const Channels& channels) : channels_(channels), known_(channels.columns.size()) {
    for (Index i = 0; i < channels.size(); ++i) {
        const Vector labels = channels.labels.row(i);
        rows_.emplace(std::vector(labels.begin(), labels.end()), i);
        for (Index j = 0; j < labels.size(); ++j) known_[j].insert(labels[j]);
    }
}

Matrix ChannelIndex::labelsOf(const Dataset& data) const {
    const Index rows = data.values.rows();
    if (data.channels.columns.empty()) {
        if (rows == channels_.size()) return channels_.labels;
        throw InputError(fmt::format("{}: {} values without labels, but the model has {} channels.", data.source, rows,
                                     channels_.size()));
    }
    Matrix labels(rows, channels_.labels.cols());
    for (Index j = 0; j < labels.cols(); ++j) {
        if (const auto column = data.channels.column(channels_.columns[j])) {
            labels.col(j) = data.channels.labels.col(*column);
        } else if (known_[j].size() == 1) {
            labels.col(j).setConstant(channels_.labels(0, j));
        } else {
            throw InputError(fmt::format("{}: the column \"{}\" is missing. The model's columns are {}.", data.source,
                                         channels_.columns[j], fmt::join(channels_.columns, ", ")));
        }
    }
    return labels;
}

std::optional<Index> ChannelIndex::find(const Vector& labels) const {
    if (!labels.allFinite() || rows_.empty()) return std::nullopt;
    std::vector<double> key(labels.size());
    for (Index j = 0; j < labels.size(); ++j) key[j] = snap(labels[j], known_[j]);
    const auto found = rows_.find(key);
    return found == rows_.end() ? std::nullopt : std::optional(found->second);
}

} // namespace lenz
