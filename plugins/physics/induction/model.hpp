#pragma once

#include "fields.hpp"

#include <lenz/audit.hpp>
#include <lenz/monotone.hpp>
#include <lenz/reciprocity.hpp>

#include <optional>

namespace lenz::induction {

/// Coils around a body: magnetic induction tomography or, with no eddy currents, permeability tomography.
class Model : public ForwardModel,
              public Differentiable,
              public Reciprocal,
              public HasSensors,
              public Monotone,
              public HasDerived,
              public HasFields,
              public HasMemoryEstimate {
public:
    static std::vector<Option> options(bool eddyCurrents);

    Model(const Options& options, const ModelContext& context, bool eddyCurrents);

    const Layout& parameters() const override { return medium_.parameters(); }
    const Channels& channels() const override { return protocol_.channels; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    std::vector<Twin> reciprocalsOf(ConstVectorView labels) const override;
    std::string sensorName() const override { return "coil"; }
    std::vector<int> sensorsOf(ConstVectorView labels) const override { return {labels.end() - 2, labels.end()}; }
    TransferMatrix transferMatrix() const override;
    Quantities derived(const Estimate& estimate) const override;
    MeshFields fields(const Solution& solution) const override;
    double memory() const override { return memory_; }

private:
    struct Potentials;

    void chooseSolvers(const Options& options);
    /// Air that may come to conduct needs an electric potential too, but only once it does, or for the derivative.
    const System& system(bool withEmptyCells) const;
    std::vector<Response> respond(const Materials& materials, bool withEmptyCells) const;
    /// Calls `take(name, unit, values)` for B, E and J of each shown coil and frequency, in real and imaginary parts.
    template <class Sample, class Take> void forEachField(const Solution& solution, Sample sample, Take take) const;

    const Registry& registry_;
    std::vector<Coil> coils_;
    Protocol protocol_;
    Medium medium_;
    int order_;
    EdgeSpace space_;
    std::vector<int> shownCoils_;
    std::vector<Vector3> probes_;
    std::vector<double> measuredMoments_;
    double memory_ = 0;

    mutable std::mutex mutex_;
    mutable Discretization discretization_; ///< Its sources are left to the first solve.
    mutable std::array<std::optional<System>, 2> systems_;
};

} // namespace lenz::induction
