#pragma once

#include "../fit/account.hpp"
#include "simulation.hpp"

namespace lenz {

/// What all methods of a pipeline share.
struct Experiment {
    Options options; ///< The "data" section.
    Options diagnostics;
    bool measured = false; ///< The data are neither simulated nor a target.
    std::shared_ptr<const ForwardModel> model;
    Measurements measurements;
    /// For calibration: the reference alone, with the rows that the data lack. Empty if there is no reference.
    Measurements wholeReference;
    std::optional<State> truth;
    /// The truth, if it is in this same model's plain parameters.
    std::optional<Vector> trueParameters;
    mutable std::list<SharedSolution> solutions; ///< Those that several methods need.
};

/// `inMemory`, unless empty, holds the data and then the references, which stand in for the pipeline's.
[[nodiscard]] Experiment prepareExperiment(const Registry& registry, const Options& pipeline,
                                           const std::vector<Dataset>& inMemory, Effort effort);

/// It changes with the mesh, the model and the data, but not with the defaults of a later release.
[[nodiscard]] std::uint64_t fingerprintOf(const Experiment& experiment, const Options& pipeline);

} // namespace lenz
