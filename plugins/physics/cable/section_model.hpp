#pragma once

#include "excitation.hpp"
#include "filling.hpp"
#include "section.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/sdk/matrix_sum.hpp>
#include <lenz/solver.hpp>

namespace lenz::cable {

/// The flux through a cross-section of any shape: −∇·(∇H/σ) + iωμH = 0 in the metal, by finite elements.
///
/// With H = H_surface (1 − iωv), the stiffness K of 1/σ and the mass M of μ, it solves (K + iωM) v = M·1, which holds
/// at ω = 0 too. The parameters are the real and the imaginary parts of μ and then of σ, in each cell of metal.
class SectionModel final : public ForwardModel,
                           public Differentiable,
                           public HasDerived,
                           public HasPlots,
                           public HasFields {
public:
    [[nodiscard]] static std::vector<Option> options();
    SectionModel(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    Quantities derived(const Estimate& estimate) const override;
    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override;
    MeshFields fields(const Solution& solution) const override;

private:
    struct Eddies;

    Excitation excitation_;
    Channels channels_;
    Filling filling_;
    Section section_;
    MatrixSum system_; ///< The mass of each cell, then the stiffness of each cell of metal.
    Layout parameters_;
    std::shared_ptr<const LinearSolver<Complex>> solver_;
};

} // namespace lenz::cable
