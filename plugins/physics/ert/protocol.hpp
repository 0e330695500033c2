#pragma once

#include <lenz/model.hpp>

namespace lenz::ert {

/// Which quadrupoles are left out on purpose.
struct Omissions {
    bool driven = false;            ///< Those that measure on a driven electrode.
    std::vector<double> electrodes; ///< Those that use any of these.

    [[nodiscard]] bool cover(ConstVectorView quadrupole) const;
};

/// What a protocol must know of the electrodes.
struct Array {
    int count;
    bool unbounded; ///< The label 0 then stands for an electrode that is infinitely far away.
    Matrix points;  ///< Where the electrodes are, in columns, if they are points; otherwise empty.
};

/// What an instrument drives and measures. A channel's value is meterᵀ R drive, with R the resistance matrix.
struct Protocol {
    Channels channels;
    Matrix drives; ///< Electrodes by patterns, per ampere. What a column lacks of a zero sum comes from infinity.
    Matrix meters;
    std::vector<std::pair<int, int>> uses; ///< The drive and the meter of each channel.
    Omissions omissions;

    [[nodiscard]] bool hasQuadrupoles() const { return channels.columns.size() == 4; }
};

[[nodiscard]] Option protocolOption();

/// The channels of the file that the options name or, unless they name a scheme, those of the data.
[[nodiscard]] std::optional<Dataset> listedChannels(const Options& options, const ModelContext& context);

/// From the listed channels if there are any, and otherwise from the options' schemes.
[[nodiscard]] Protocol makeProtocol(const Options& options, const std::optional<Dataset>& listed, const Array& array);

} // namespace lenz::ert
