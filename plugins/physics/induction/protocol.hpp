#pragma once

#include "coil.hpp"

#include <lenz/model.hpp>

namespace lenz::induction {

/// Which coils are read against which, at which frequencies, and what is reported of their mutual inductance M.
struct Protocol {
    /// A channel's value is offset + factor · ΔM, where ΔM is the change from free space. Indices count from 0.
    struct Reading {
        int frequency;
        int drive;
        int sense;
        Complex factor;
        Complex offset;
    };

    std::vector<double> frequencies; ///< Hz. Magnetostatics has the one frequency 0.
    std::vector<double> angularFrequencies;
    std::vector<Reading> readings;
    Channels channels;
};

[[nodiscard]] std::vector<Option> protocolOptions(bool eddyCurrents);

/// What the options leave open is taken from `data`, if that is not null.
[[nodiscard]] Protocol makeProtocol(const Options& options, bool eddyCurrents, const std::vector<Coil>& coils,
                                    const Dataset* data);

} // namespace lenz::induction
