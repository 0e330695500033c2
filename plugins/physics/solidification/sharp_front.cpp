#include "models.hpp"
#include "plots.hpp"
#include "scattering.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/jacobian.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::solidification {
namespace {

class SharpFront final : public ForwardModel, public Differentiable, public HasDerived, public HasPlots {
public:
    SharpFront(const Options& options, const Context& context)
        : rig_(options, context.data), channels_(rig_.channels()), exact_(options["derivative"].text() == "exact") {
        const int order = options["order"].integer();
        for (const double frequency : rig_.frequencies) {
            const LayeredPipe& pipe = pipes_.emplace_back(rig_, frequency);
            const double depthsAround = 2 * std::numbers::pi * rig_.innerRadius *
                                        std::max(pipe.liquidWavenumber().real(), pipe.solidWavenumber().real());
            const double needed = options["nodes"].numberOr(48 + 8 * order + 3 * depthsAround);
            if (needed > mostNodes) {
                throw options["frequencies"].error(
                    fmt::format("at {} Hz the bore is {:.0f} skin depths around, and no field reaches the front.",
                                frequency, depthsAround));
            }
            nodes_.push_back(2 * static_cast<int>(std::ceil(needed / 2)));
        }
        const double radius = rig_.innerRadius;
        if (options["start_radius"].numberOr(0) > 0.99 * radius)
            throw options["start_radius"].error("must lie inside the pipe.");
        addFrontBlocks(parameters_, order, options["start_radius"].numberOr(0.6 * radius), radius);
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        auto solution = std::make_shared<Fields>(parameters);
        checkInside(solution->front);
        const Index each = channels_.size() / std::ssize(pipes_);
        solution->data.resize(channels_.size());
        for (Index f = 0; f < std::ssize(pipes_); ++f) {
            ComplexMatrix voltages =
                solution->byFrequency.emplace_back(scatter(rig_, pipes_[f], solution->front, nodes_[f])).voltages;
            if (rig_.total) voltages += pipes_[f].solidVoltages(rig_);
            solution->data.segment(f * each, each) = voltages.reshaped();
        }
        return solution;
    }

    /// δV = −(k₀² − k₁²) ∫ H M ρ δρ dφ, with M the source's field on the front and H the sensor's.
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override {
        const auto& fields = dynamic_cast<const Fields&>(*solution);
        const Index sensors = std::ssize(rig_.sensors);
        ComplexMatrix matrix(channels_.size(), parameters_.size());
        Index row = 0;
        for (std::size_t f = 0; f < pipes_.size(); ++f) {
            const Scattering& scattering = fields.byFrequency[f];
            const Complex contrast =
                std::pow(pipes_[f].liquidWavenumber(), 2) - std::pow(pipes_[f].solidWavenumber(), 2);
            const double step = 2 * std::numbers::pi / nodes_[f];
            ComplexMatrix weights(nodes_[f], parameters_.size());
            for (int i = 0; i < nodes_[f]; ++i)
                weights.row(i) = -contrast * step * fields.front.radius(i * step) * fields.front.basis(i * step);
            const ComplexMatrix& sensing = exact_ ? scattering.sensorFields : scattering.sensorFieldsInSolid;
            for (const auto& source : scattering.sourceFields.colwise()) {
                matrix.middleRows(row, sensors) = sensing.transpose() * ComplexMatrix(source.asDiagonal() * weights);
                row += sensors;
            }
        }
        return stackedJacobian(matrix);
    }

    Quantities derived(const Estimate& estimate) const override {
        constexpr int sectors = 12;
        const Front front(estimate.parameters);
        const double thinnest = front.extremeAngle(1);
        Quantities figures{{"thinnest_shell", rig_.innerRadius - front.radius(thinnest), "m"}};
        if (estimate.covarianceFactor.size() > 0) {
            figures.push_back({"thinnest_shell_standard_error",
                               (estimate.covarianceFactor.transpose() * front.basis(thinnest)).norm(), "m"});
        }
        std::vector<double> angles(sectors);
        std::vector<double> thickness(sectors);
        for (int i = 0; i < sectors; ++i) {
            angles[i] = 360.0 * i / sectors;
            thickness[i] = rig_.innerRadius - front.radius(angles[i] * radiansPerDegree);
        }
        figures.insert(figures.end(),
                       {{"thinnest_angle", thinnest / radiansPerDegree, "°"},
                        {"liquid_fraction", front.area() / (std::numbers::pi * rig_.innerRadius * rig_.innerRadius)},
                        {"shell_angles", angles, "°"},
                        {"shell_thickness", thickness, "m"}});
        return figures;
    }

    std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const override {
        const Front front(estimate.parameters);
        const std::vector<Front> others = truth != nullptr ? std::vector{Front(*truth)} : std::vector<Front>();
        return {sectionPlot(rig_, front, others, "truth"), shellPlot(rig_, front, estimate.covarianceFactor, others)};
    }

    static constexpr int mostNodes = 2048;

private:
    struct Fields final : Solution {
        explicit Fields(const Vector& coefficients) : front(coefficients) {}

        Front front;
        std::vector<Scattering> byFrequency;
    };

    /// The Green's function's series diverges on the wall, and the polar outline folds at the axis.
    void checkInside(const Front& front) const {
        const double widest = front.extremeAngle(1);
        const double narrowest = front.extremeAngle(-1);
        if (front.radius(widest) > 0.995 * rig_.innerRadius) {
            throw Infeasible(fmt::format("the front must lie inside the pipe, within 99.5% of its inner radius of {} "
                                         "m, but reaches {:.4g} m at {:.0f}°.",
                                         rig_.innerRadius, front.radius(widest), widest / radiansPerDegree));
        }
        if (front.radius(narrowest) < 0.01 * rig_.innerRadius) {
            throw Infeasible(fmt::format("the front must go round the pipe's axis, at 1% of its inner radius or more, "
                                         "but its radius is {:.4g} m at {:.0f}°.",
                                         front.radius(narrowest), narrowest / radiansPerDegree));
        }
    }

    Rig rig_;
    Channels channels_;
    bool exact_;
    std::vector<LayeredPipe> pipes_; ///< For each frequency.
    std::vector<int> nodes_;
    Layout parameters_;
};

} // namespace

void declareSharpFront(Registrar& registrar) {
    std::vector<Option> options = Rig::options();
    options.insert(
        options.end(),
        {orderOption(),
         option::number("start_radius", "m", "Of the circle from which a fit starts; by default, 0.6 of the bore's.")
             .positive()
             .optional(),
         option::integer("nodes", "On the front; by default, from the order and the skin depth.")
             .between(8, SharpFront::mostNodes)
             .optional(),
         option::choice("derivative", "The paper's ignores how the core changes the sensors' fields.",
                        {"exact", "paper"})
             .byDefault("exact")});
    registrar.add<ForwardModel, SharpFront>("solidification",
                                            "The outline of the liquid core of metal that freezes in a pipe.", options);
}

} // namespace lenz::solidification
