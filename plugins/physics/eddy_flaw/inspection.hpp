#pragma once

#include <lenz/dataset.hpp>
#include <lenz/sdk/constants.hpp>

#include <numbers>

namespace lenz::eddy_flaw {

struct Interval {
    double low;
    double high;

    [[nodiscard]] double length() const { return high - low; }
    [[nodiscard]] double middle() const { return (low + high) / 2; }
    /// Of no length where the two do not meet.
    [[nodiscard]] Interval within(Interval other) const {
        return {std::clamp(low, other.low, other.high), std::clamp(high, other.low, other.high)};
    }
};

/// Infinitely long and not magnetic, with air inside and outside.
struct Tube {
    Interval radii;
    double conductivity;

    /// k² = iωμ₀σ
    [[nodiscard]] Complex squaredWavenumber(double frequency) const {
        return {0, 2 * std::numbers::pi * frequency * vacuumPermeability * conductivity};
    }
    [[nodiscard]] double skinDepth(double frequency) const {
        return std::sqrt(2 / squaredWavenumber(frequency).imag());
    }
};

/// Coaxial with the tube, and wound evenly over a rectangular section.
struct Coil {
    Interval radii;
    double length;
    double turns;
};

/// The tube, the coils in its bore and how they are used.
struct Inspection {
    Tube tube;
    /// Stays at z = 0. Without it, the probe carries the current.
    std::optional<Coil> exciter;
    Coil probe;
    /// Makes the probe a pair of coils, with centres this far apart.
    std::optional<double> spacing;
    double current;
    std::vector<double> frequencies;
    std::vector<double> positions;
};

[[nodiscard]] std::vector<Option> inspectionOptions();

/// Frequencies and positions that the options leave out come from `data`, which may be null.
[[nodiscard]] Inspection readInspection(const Options& options, const Dataset* data);

/// All positions at the first frequency, then at the next.
[[nodiscard]] Channels scanChannels(const Inspection& inspection);

} // namespace lenz::eddy_flaw
