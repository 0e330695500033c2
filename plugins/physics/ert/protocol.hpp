#pragma once

#include <lenz/model.hpp>

namespace lenz::ert {

/// What an instrument drives and measures. A channel's value is meterᵀ R drive, with R the resistance matrix.
struct Protocol {
    Channels channels;
    Matrix drives; ///< Electrodes by patterns, per ampere. Each column sums to zero.
    Matrix meters;
    std::vector<std::pair<int, int>> uses; ///< The drive and the meter of each channel.
    bool skipsDriven = false;

    /// Whether these are the labels of a quadrupole that is skipped because it measures on a driven electrode.
    [[nodiscard]] bool skips(ConstVectorView labels) const;
};

[[nodiscard]] Option protocolOption();

/// The protocol that the options name; otherwise that of the data; otherwise adjacent.
[[nodiscard]] Protocol makeProtocol(const Options& options, const ModelContext& context, int electrodes);

} // namespace lenz::ert
