#pragma once

#include <lenz/options.hpp>
#include <lenz/sdk/records.hpp>

namespace lenz::tank {

/// One .eit file, at one of its frequencies.
struct SciospecFrame {
    /// `frequency` may be absent if the file has only one.
    SciospecFrame(const std::filesystem::path& file, const Options& frequency);

    /// Whether the records begin with a count, and soon have the instrument's form of date.
    [[nodiscard]] static bool isAnnouncedBy(Records records);

    double time = 0;                         ///< In seconds.
    std::vector<std::pair<int, int>> drives; ///< Electrodes, from 1.
    ComplexMatrix potentials; ///< Over the current: a row for each electrode, and a column for each drive.
};

} // namespace lenz::tank
