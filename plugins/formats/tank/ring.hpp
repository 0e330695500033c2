#pragma once

#include <lenz/dataset.hpp>

#include <cstdint>

namespace lenz::tank {

/// The order in which an instrument goes round a ring: drive by drive, and within each, pair by pair.
struct RingScheme {
    enum class Pairs : std::uint8_t {
        Undriven,   ///< Those that do not touch the drive: 208 on 16 electrodes.
        All,        ///< 256.
        Independent ///< Of two reciprocal ones, only the earlier: 104.
    };

    int electrodes = 16;
    Pairs pairs = Pairs::Undriven;
    bool rotates = false; ///< Each drive's pairs begin at the drive, and not at electrode 1.
    int driveStep = 1;    ///< From the first electrode of a pair to its second.
    int meterStep = 1;

    [[nodiscard]] Index size() const;
    /// Quadrupoles like 1,2,3,4, whose resistances in a uniform body are negative.
    [[nodiscard]] Channels channels() const;
};

[[nodiscard]] bool touchesDrive(const Eigen::RowVector4d& quadrupole);

/// Removes the channels that `mayLack` and that are zero in every frame, which is how files mark what was not measured.
void dropUnmeasured(Dataset& data, bool (*mayLack)(const Eigen::RowVector4d&));

} // namespace lenz::tank
