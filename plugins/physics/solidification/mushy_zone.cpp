#include "green.hpp"
#include "models.hpp"
#include "plots.hpp"

#include <lenz/capabilities.hpp>

#include <fmt/core.h>

namespace lenz::solidification {
namespace {

/// F = r E′/E of each order at the band's outer edge. It obeys r F′ = n² + k²r² − F², which is stable outwards.
Eigen::ArrayXcd slopesAcrossBand(const LayeredPipe& pipe, double inner, double outer) {
    constexpr Index orders = LayeredPipe::orders;
    Eigen::ArrayXcd slopes = BesselOrders(pipe.liquidWavenumber() * inner, orders).iSlopes;
    if (outer == inner) return slopes;
    const Complex liquid = std::pow(pipe.liquidWavenumber(), 2);
    const Complex solid = std::pow(pipe.solidWavenumber(), 2);
    const Eigen::ArrayXd squares = Eigen::ArrayXd::LinSpaced(orders, 0, orders - 1).square();
    const auto rate = [&](double logRadius, const Eigen::ArrayXcd& values) -> Eigen::ArrayXcd {
        const double r = std::exp(logRadius);
        return squares + (liquid + (solid - liquid) * (r - inner) / (outer - inner)) * r * r - values.square();
    };
    // Classical Runge-Kutta in ln r, with steps that the stiffest order can follow.
    const double span = std::log(outer / inner);
    const int steps =
        32 + static_cast<int>(4 * span * (orders + outer * std::sqrt(std::abs(liquid) + std::abs(solid))));
    const double h = span / steps;
    for (int i = 0; i < steps; ++i) {
        const double at = std::log(inner) + i * h;
        const Eigen::ArrayXcd a = rate(at, slopes);
        const Eigen::ArrayXcd b = rate(at + h / 2, slopes + h / 2 * a);
        const Eigen::ArrayXcd c = rate(at + h / 2, slopes + h / 2 * b);
        slopes += h / 6 * (a + 2 * b + 2 * c + rate(at + h, slopes + h * c));
    }
    return slopes;
}

/// A concentric core keeps the modes apart. Outside it, each incident mode gains an outgoing one and the wall's
/// reflection of that, in the amount that gives the sum the core's slope.
ComplexMatrix concentricVoltages(const Rig& rig, const LayeredPipe& pipe, double inner, double outer) {
    const Eigen::ArrayXcd core = slopesAcrossBand(pipe, inner, outer);
    const BesselOrders edge(pipe.solidWavenumber() * outer, LayeredPipe::orders);
    const Eigen::ArrayXcd incoming = (pipe.radialModes(edge).square() * (edge.iSlopes - core)).replicate(2, 1);
    const Eigen::ArrayXcd outgoing = ((edge.kSlopes - core) / (edge.iSlopes - edge.kSlopes)).replicate(2, 1);
    const ComplexVector response = -incoming / (pipe.reflection().array() * incoming + outgoing / modeNorms().array());
    return pipe.drive() * pipe.transmission(rig.sensors).transpose() *
           ComplexMatrix(response.asDiagonal() * pipe.transmission(rig.sources));
}

class MushyZone final : public ForwardModel, public HasPlots {
public:
    explicit MushyZone(const Options& options) : rig_(options), channels_(rig_.channels()) {
        for (const double frequency : rig_.frequencies) pipes_.emplace_back(rig_, frequency);
        const auto length = [&](double share) { return Vector::Constant(1, share * rig_.innerRadius); };
        for (const auto& [name, start] : {std::pair("radius", 0.6), {"width", 0.1}}) {
            parameters_.add({.name = name,
                             .unit = "m",
                             .start = length(start),
                             .lower = length(0),
                             .upper = length(1),
                             .scale = rig_.innerRadius});
        }
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        const double inner = parameters[0] - parameters[1] / 2;
        const double outer = parameters[0] + parameters[1] / 2;
        if (inner < 1e-3 * rig_.innerRadius || outer > rig_.innerRadius) {
            throw Infeasible(fmt::format("the mushy zone, from {:.4g} to {:.4g} m, must lie between the axis and the "
                                         "pipe's inner radius of {} m.",
                                         inner, outer, rig_.innerRadius));
        }
        auto solution = std::make_shared<Solution>();
        solution->data.resize(channels_.size());
        Index row = 0;
        for (const LayeredPipe& pipe : pipes_) {
            ComplexMatrix voltages = concentricVoltages(rig_, pipe, inner, outer);
            if (rig_.total) voltages += pipe.solidVoltages(rig_);
            solution->data.segment(row, voltages.size()) = voltages.reshaped();
            row += voltages.size();
        }
        return solution;
    }

    std::vector<Plot> plots(const Estimate& estimate, const Vector* /*truth*/) const override {
        const auto circle = [&](double side) {
            return Front(Vector::Constant(1, estimate.parameters[0] + side * estimate.parameters[1] / 2));
        };
        return {sectionPlot(rig_, circle(-1), {circle(1)}, "end of the mushy zone")};
    }

private:
    Rig rig_;
    Channels channels_;
    std::vector<LayeredPipe> pipes_;
    Layout parameters_;
};

} // namespace

void declareMushyZone(Registrar& registrar) {
    registrar.add<ForwardModel, MushyZone>(
        "solidification-mushy",
        "A concentric core whose conductivity changes linearly across a band: \"width\" about \"radius\".",
        Rig::options());
}

} // namespace lenz::solidification
