#pragma once

#include "equation.hpp"

#include <lenz/capabilities.hpp>

#include <mutex>

namespace lenz::eddy_flaw {

/// The change that axisymmetric flaws in a tube's wall make to the EMF of a probe in its bore.
class Model final : public ForwardModel,
                    public Differentiable,
                    public HasDerived,
                    public HasPlots,
                    public HasMemoryEstimate {
public:
    static std::vector<Option> options();

    Model(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    Quantities derived(const Estimate& estimate) const override;
    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override;
    double memory() const override;

private:
    /// One for each frequency, built at the first call.
    const std::vector<std::unique_ptr<const IntegralEquation>>& equations() const;

    Inspection inspection_;
    Channels channels_;
    Scattering scattering_;
    Wall wall_;
    Layout parameters_;
    std::vector<Elements> elements_; ///< For each frequency.
    mutable std::once_flag built_;
    mutable std::vector<std::unique_ptr<const IntegralEquation>> equations_;
};

} // namespace lenz::eddy_flaw
