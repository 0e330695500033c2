#include "band.hpp"
#include "models.hpp"
#include "plots.hpp"

#include <lenz/capabilities.hpp>

#include <fmt/core.h>

namespace lenz::solidification {
namespace {

class MushyZone final : public ForwardModel, public HasPlots {
public:
    MushyZone(const Options& options, const Context& context)
        : rig_(options, context.data), channels_(rig_.channels()) {
        for (const double frequency : rig_.frequencies) pipes_.emplace_back(rig_, frequency);
        const double bore = rig_.innerRadius;
        addFrontBlocks(parameters_, options["order"].integer(), 0.6 * bore, bore);
        parameters_.add({.name = "width",
                         .unit = "m",
                         .start = Vector::Constant(1, 0.1 * bore),
                         .lower = Vector::Zero(1),
                         .upper = Vector::Constant(1, bore),
                         .scale = bore});
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        const Band band(Front(parameters.head(parameters.size() - 1)), parameters[parameters.size() - 1]);
        if (band.inner < 1e-3 * rig_.innerRadius || band.outer > rig_.innerRadius) {
            throw Infeasible(fmt::format("the mushy zone, from {:.4g} to {:.4g} m, must lie between the axis and the "
                                         "pipe's inner radius of {} m.",
                                         band.inner, band.outer, rig_.innerRadius));
        }
        auto solution = std::make_shared<Solution>();
        solution->data.resize(channels_.size());
        Index row = 0;
        for (const LayeredPipe& pipe : pipes_) {
            ComplexMatrix voltages = bandVoltages(rig_, pipe, band);
            if (rig_.total) voltages += pipe.solidVoltages(rig_);
            solution->data.segment(row, voltages.size()) = voltages.reshaped();
            row += voltages.size();
        }
        return solution;
    }

    std::vector<Plot> plots(const Estimate& estimate, const Vector* /*truth*/) const override {
        const Index terms = estimate.parameters.size() - 1;
        const auto edge = [&](double side) {
            return Front(estimate.parameters.head(terms) +
                         side * estimate.parameters[terms] / 2 * Vector::Unit(terms, 0));
        };
        return {sectionPlot(rig_, edge(-1), {edge(1)}, "end of the mushy zone")};
    }

private:
    Rig rig_;
    Channels channels_;
    std::vector<LayeredPipe> pipes_;
    Layout parameters_;
};

} // namespace

void declareMushyZone(Registrar& registrar) {
    std::vector<Option> options = Rig::options();
    options.push_back(orderOption());
    registrar.add<ForwardModel, MushyZone>(
        "solidification-mushy",
        "A core whose conductivity changes linearly across a band of \"width\" about the front.", options);
}

} // namespace lenz::solidification
