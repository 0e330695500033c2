#pragma once

#include <lenz/dataset.hpp>

namespace lenz::cable {

/// The axial field that a long coil applies to the cable's surface.
struct Excitation {
    double field; ///< A/m.
    std::vector<double> frequencies;

    [[nodiscard]] static std::vector<Option> options();
    /// The frequencies are those of `data`, which may be null, unless the model's options name some.
    Excitation(const Options& model, const Dataset* data);

    /// A channel for each frequency or, if there are `inductions`, for each frequency at each of them.
    [[nodiscard]] Channels channels(const std::vector<double>& inductions = {}) const;
};

} // namespace lenz::cable
