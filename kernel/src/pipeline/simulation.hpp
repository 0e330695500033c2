#pragma once

#include <lenz/registry.hpp>
#include <lenz/results.hpp>

namespace lenz {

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

    /// The data without the truth's inclusions and values, on the same mesh.
    [[nodiscard]] ComplexVector solveBackground() const;

    /// Adds noise at `level`, if given, and records it as the error. Each `stream` has other random numbers.
    void addNoise(Dataset& data, const Options& level, unsigned stream) const;

private:
    const Registry& registry_;
    const Dataset* channels_;
    Options pipeline_;
    Options modelOptions_;
    std::shared_ptr<const Mesh> mesh_;
    std::shared_ptr<const ForwardModel> model_;
    Vector truth_;
};

} // namespace lenz
