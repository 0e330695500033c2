#pragma once

#include "amplifiers.hpp"
#include "reciprocity.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/solver.hpp>

namespace lenz::ert {

/// Electrical resistance and impedance tomography, by the complete electrode model.
///
/// The parameters are the cells' `conductivity` and the electrodes' `contact_impedance`, followed, if any is complex,
/// by their imaginary parts `susceptivity` and `contact_reactance`, and, if the option is given, by each electrode's
/// `gain`.
class Model final : public ForwardModel,
                    public Differentiable,
                    public Selective,
                    public HasFields,
                    public HasMemoryEstimate {
public:
    static std::vector<Option> options();

    Model(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return protocol_.channels; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    bool leavesOut(ConstVectorView labels) const override { return protocol_.omissions.cover(labels); }
    MeshFields fields(const Solution& solution) const override;
    double memory() const override;

private:
    template <class Scalar> struct Potentials;

    /// What the field is solved for: the channels themselves, unless amplifiers stand between.
    const Protocol& readings() const { return amplifiers_ ? amplifiers_->readings() : protocol_; }
    void declareParameters(const Options& options, const ComplexVector& conductivity);

    template <class Scalar>
    std::shared_ptr<const Solution> solveWith(const LinearSolver<Scalar>& solver, DenseVector<Scalar> coefficients,
                                              ConstVectorView gains) const;
    template <class Scalar> std::shared_ptr<const Jacobian> derivativeOf(const Solution& solution) const;
    template <class Scalar> MeshFields fieldsOf(const Solution& solution) const;

    std::shared_ptr<const Mesh> mesh_;
    std::vector<IndexMatrix> electrodes_;
    Protocol protocol_;
    std::optional<Amplifiers> amplifiers_;
    Responses responses_; ///< Of the readings.
    MatrixSum system_;
    Layout parameters_;
    std::shared_ptr<const LinearSolver<double>> realSolver_;
    std::shared_ptr<const LinearSolver<Complex>> complexSolver_;
};

} // namespace lenz::ert
