#pragma once

#include <lenz/model.hpp>

namespace lenz::ert {

/// Which quadrupoles are left out on purpose.
struct Omissions {
    bool driven = false;            ///< Those that measure on a driven electrode.
    std::vector<double> electrodes; ///< Those that use any of these.

    [[nodiscard]] bool cover(ConstVectorView quadrupole) const;
};

/// What an instrument drives and measures. A channel's value is meterᵀ R drive, with R the resistance matrix.
struct Protocol {
    Channels channels;
    Matrix drives; ///< Electrodes by patterns, per ampere. Each column sums to zero.
    Matrix meters;
    std::vector<std::pair<int, int>> uses; ///< The drive and the meter of each channel.
    Omissions omissions;
};

[[nodiscard]] Option protocolOption();

/// The protocol that the options name; otherwise that of the data; otherwise adjacent.
[[nodiscard]] Protocol makeProtocol(const Options& options, const ModelContext& context, int electrodes);

} // namespace lenz::ert
