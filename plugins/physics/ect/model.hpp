#pragma once

#include "equation.hpp"

#include <lenz/audit.hpp>
#include <lenz/capabilities.hpp>
#include <lenz/monotone.hpp>
#include <lenz/reciprocity.hpp>
#include <lenz/series.hpp>
#include <lenz/transform.hpp>

#include <mutex>

namespace lenz::ect {

/// Electrical capacitance tomography. One electrode at a time is driven, with its guards, while all other metal is
/// earthed. The parameters are the relative `permittivity` of the imaged cells.
class Model final : public ForwardModel,
                    public Differentiable,
                    public Reciprocal,
                    public HasSensors,
                    public Monotone,
                    public HasHighState,
                    public HasDerived,
                    public HasQuickFigures,
                    public HasFields,
                    public HasMemoryEstimate {
public:
    static std::vector<Option> options();

    Model(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    std::vector<Twin> reciprocalsOf(ConstVectorView labels) const override;
    std::string sensorName() const override { return "electrode"; }
    std::vector<int> sensorsOf(ConstVectorView labels) const override { return {labels.begin(), labels.end()}; }
    TransferMatrix transferMatrix() const override;
    Vector highState() const override;
    Quantities derived(const Estimate& estimate) const override { return quickFigures(estimate.parameters); }
    Quantities quickFigures(ConstVectorView parameters) const override;
    MeshFields fields(const Solution& solution) const override;
    double memory() const override;

private:
    struct Potentials;

    Model(const Options& options, const ModelContext& context, const std::shared_ptr<const Mesh>& mesh);

    /// Before any normalization.
    Potentials capacitances(const Vector& permittivity) const;
    /// Null for raw capacitances. The first call solves for the low and the high state.
    const Transform* normalization() const;

    const Registry& registry_;
    Options options_;
    Sensor sensor_;
    std::shared_ptr<const Field> field_;
    Channels channels_;
    Equation equation_;
    Vector low_; ///< The permittivity of the imaged cells, without inclusions.
    Layout parameters_;
    std::shared_ptr<const LinearSolver<double>> solver_;
    mutable std::once_flag calibrated_;
    mutable std::shared_ptr<const Transform> normalization_;
};

} // namespace lenz::ect
