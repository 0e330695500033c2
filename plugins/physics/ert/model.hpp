#pragma once

#include "assembly.hpp"
#include "coefficients.hpp"
#include "instrument.hpp"
#include "reciprocity.hpp"
#include "setup.hpp"

#include <lenz/audit.hpp>
#include <lenz/capabilities.hpp>
#include <lenz/monotone.hpp>
#include <lenz/noise.hpp>
#include <lenz/reciprocity.hpp>
#include <lenz/solver.hpp>

#include <mutex>

namespace lenz::ert {

/// Electrical resistance and impedance tomography, with point electrodes or by the complete electrode model.
class Model final : public ForwardModel,
                    public Differentiable,
                    public Reciprocal,
                    public HasSensors,
                    public Selective,
                    public Monotone,
                    public HasNoiseSources,
                    public HasDerived,
                    public HasPlots,
                    public HasFields,
                    public HasMemoryEstimate {
public:
    Model(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return layout_; }
    const Channels& channels() const override { return setup_.protocol.channels; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    std::vector<Twin> reciprocalsOf(ConstVectorView labels) const override;
    std::string sensorName() const override { return "electrode"; }
    std::vector<int> sensorsOf(ConstVectorView labels) const override;
    bool leavesOut(ConstVectorView labels) const override { return setup_.protocol.omissions.cover(labels); }
    TransferMatrix transferMatrix() const override;
    std::vector<NoiseSource> noiseSources(const Solution& solution) const override;
    Quantities derived(const Estimate& estimate) const override;
    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override;
    MeshFields fields(const Solution& solution) const override;
    double memory() const override;

private:
    struct Readings;
    template <class Scalar> struct Potentials;

    template <class Scalar>
    std::shared_ptr<Potentials<Scalar>> solveWith(const LinearSolver<Scalar>& solver,
                                                  const DenseVector<Scalar>& coefficients) const;
    template <class Scalar> std::shared_ptr<const Jacobian> derivativeOf(const Solution& solution) const;
    template <class Scalar> MeshFields fieldsOf(const Solution& solution) const;

    Setup setup_;
    Layout layout_;
    Coefficients coefficients_;
    std::optional<Instrument> instrument_;
    Responses responses_; ///< Of the channels, unless an instrument stands between.
    System system_;
    std::shared_ptr<const LinearSolver<double>> realSolver_;
    std::shared_ptr<const LinearSolver<Complex>> complexSolver_;
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Solution> latest_; ///< Where an iterative solver starts.
};

} // namespace lenz::ert
