#pragma once

#include "amplifiers.hpp"
#include "assembly.hpp"
#include "coefficients.hpp"
#include "reciprocity.hpp"
#include "setup.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/solver.hpp>

#include <mutex>

namespace lenz::ert {

/// Electrical resistance and impedance tomography, with point electrodes or by the complete electrode model.
class Model final : public ForwardModel,
                    public Differentiable,
                    public Selective,
                    public HasDerived,
                    public HasPlots,
                    public HasFields,
                    public HasMemoryEstimate {
public:
    Model(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return coefficients_.layout(); }
    const Channels& channels() const override { return setup_.protocol.channels; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    bool leavesOut(ConstVectorView labels) const override { return setup_.protocol.omissions.cover(labels); }
    Quantities derived(const Estimate& estimate) const override;
    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override;
    MeshFields fields(const Solution& solution) const override;
    double memory() const override;

private:
    struct Readings;
    template <class Scalar> struct Potentials;

    /// What the field is solved for: the channels themselves, unless amplifiers stand between.
    const Protocol& readings() const { return amplifiers_ ? amplifiers_->readings() : setup_.protocol; }

    template <class Scalar>
    std::shared_ptr<Potentials<Scalar>> solveWith(const LinearSolver<Scalar>& solver,
                                                  const DenseVector<Scalar>& coefficients) const;
    template <class Scalar> std::shared_ptr<const Jacobian> responseDerivative(const Solution& solution) const;
    template <class Scalar> MeshFields fieldsOf(const Solution& solution) const;

    Setup setup_;
    std::optional<Amplifiers> amplifiers_;
    Responses responses_; ///< Of the readings.
    Coefficients coefficients_;
    System system_;
    std::shared_ptr<const LinearSolver<double>> realSolver_;
    std::shared_ptr<const LinearSolver<Complex>> complexSolver_;
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Solution> latest_; ///< Where an iterative solver starts.
};

} // namespace lenz::ert
