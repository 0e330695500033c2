#pragma once

#include "../fit/measurements.hpp"

#include <lenz/registry.hpp>
#include <lenz/results.hpp>

namespace lenz {

enum class Effort : std::uint8_t {
    Check, ///< Solve nothing: what would be solved is filled with constants.
    Solve
};

/// The parameters of a model's reference frames: `background` and, if `count` is 2, its high state. `data` is for
/// errors.
[[nodiscard]] std::vector<Vector> referenceStates(const ForwardModel& model, const Vector& background,
                                                  std::size_t count, const Options& data);

/// The pipeline's model, on the mesh that is used for inversion.
[[nodiscard]] std::shared_ptr<const ForwardModel> makeModel(const Registry& registry, const Options& pipeline,
                                                            const Dataset* data);

/// The bytes that a solve needs; 0 if the model does not say.
[[nodiscard]] double memoryOf(const ForwardModel& model);

/// Parameters with what the model derives from them and draws of them.
[[nodiscard]] State describeState(const ForwardModel& model, const Layout& layout, const Estimate& estimate,
                                  const Vector* truth);

/// A model's data as a dataset of one frame.
[[nodiscard]] Dataset datasetOf(const ForwardModel& model, const ComplexVector& values, std::string source);

/// The model of the truth, on a mesh of its own.
class Simulation {
public:
    /// `channels`, which may be null, is a dataset whose channels the model may adopt.
    Simulation(const Registry& registry, const Options& pipeline, const Dataset* channels);

    [[nodiscard]] const std::shared_ptr<const ForwardModel>& model() const { return model_; }
    [[nodiscard]] const Vector& truth() const { return truth_; }

    [[nodiscard]] std::shared_ptr<const Solution> solve() const;

    /// `values`, and the references that the pipeline asks for, all with noise at the level `noise`. A reference has
    /// the same mesh, without the truth's inclusions and values.
    [[nodiscard]] Frames frames(const ComplexVector& values, const Options& noise, Effort effort) const;

private:
    /// Adds noise at `level`, if given, and records it as the error. Each `stream` has other random numbers.
    void addNoise(Dataset& data, const Options& level, unsigned stream) const;

    const Registry& registry_;
    const Dataset* channels_;
    Options pipeline_;
    Options modelOptions_;
    std::shared_ptr<const Mesh> mesh_;
    std::shared_ptr<const ForwardModel> model_;
    Vector truth_;
};

} // namespace lenz
