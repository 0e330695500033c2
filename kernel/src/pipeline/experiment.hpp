#pragma once

#include "simulation.hpp"

namespace lenz {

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

/// `inMemory`, unless empty, holds the data and then the references, which stand in for the pipeline's.
[[nodiscard]] Experiment prepareExperiment(const Registry& registry, const Options& pipeline,
                                           const std::vector<Dataset>& inMemory, Effort effort);

} // namespace lenz
