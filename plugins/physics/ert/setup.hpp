#pragma once

#include "body.hpp"
#include "protocol.hpp"
#include "strike.hpp"

namespace lenz::ert {

/// What the model's options, its mesh and the data say of an experiment.
struct Setup {
    Electrodes electrodes;
    Protocol protocol;
    Body body;
    std::vector<Mode> modes;
    /// What turns each channel's resistance into its value: 1, or a geometric factor.
    Vector factors;
    /// The measured value of each channel, or NaN. Empty unless they are quadrupoles of points.
    Vector measured;
};

[[nodiscard]] Setup readSetup(const Options& options, const ModelContext& context);

} // namespace lenz::ert
