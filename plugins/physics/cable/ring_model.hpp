#pragma once

#include "excitation.hpp"
#include "inspection.hpp"
#include "levels.hpp"

#include <lenz/capabilities.hpp>

namespace lenz::cable {

/// The flux through a round cable whose missing wires are smeared into concentric rings of air.
/// The parameters are the rings' coordinates, then the materials.
class RingModel final : public ForwardModel, public Differentiable, public HasDerived, public HasPlots {
public:
    [[nodiscard]] static std::vector<Option> options();
    RingModel(const Options& options, const ModelContext& context);

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override;
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override;
    Quantities derived(const Estimate& estimate) const override;
    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override;

private:
    struct Cable;

    double radius_;
    Index edgeCount_;
    std::unique_ptr<const RingCoordinates> coordinates_;
    Excitation excitation_;
    Levels levels_;
    Inspection inspection_;
    Layout parameters_;
    Channels channels_;
};

} // namespace lenz::cable
