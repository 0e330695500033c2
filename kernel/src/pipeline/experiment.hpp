#pragma once

#include "../fit/measurements.hpp"

#include <lenz/registry.hpp>
#include <lenz/results.hpp>

namespace lenz {

enum class Effort : std::uint8_t {
    Check, ///< Solve nothing: what would be simulated is filled with ones.
    Solve
};

/// What all methods of a pipeline share.
struct Experiment {
    Options options; ///< The "data" section.
    Options diagnostics;
    std::shared_ptr<const ForwardModel> model;
    Measurements measurements;
    /// For calibration: the reference alone, with the rows that the data lack. Empty if there is no reference.
    Measurements wholeReference;
    std::optional<State> truth;
    /// The truth, if it is in this same model's plain parameters.
    std::optional<Vector> trueParameters;
};

[[nodiscard]] Experiment prepareExperiment(const Registry& registry, const Options& pipeline, Effort effort);

} // namespace lenz
