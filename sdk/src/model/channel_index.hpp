#pragma once

#include <lenz/dataset.hpp>

#include <set>

namespace lenz {

/// Finds a model's channel by labels that a file may have rounded. The channels must outlive it.
class ChannelIndex {
public:
    explicit ChannelIndex(const Channels& channels);

    /// The data's labels under the model's columns. Values without any labels stand in the model's order. Throws
    /// InputError if the data do not tell their channels.
    [[nodiscard]] Matrix labelsOf(const Dataset& data) const;

    [[nodiscard]] std::optional<Index> find(const Vector& labels) const;

private:
    const Channels& channels_;
    std::vector<std::set<double>> known_; ///< The labels of each column.
    std::map<std::vector<double>, Index> rows_;
};

} // namespace lenz
