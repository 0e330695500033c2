// A coil above a thick plate with a conducting coating, by the method of Dodd and Deeds. The coil's field is a sum of
// modes J₁(αr) e^(−αz), each of which the plate reflects by a factor R(α):
//
//     ΔZ = iω ∫ S(α) e^(−2α · lift-off) R(α) dα

#include <lenz/capabilities.hpp>
#include <lenz/jacobian.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/quadrature.hpp>

namespace {

using namespace lenz;

/// The places of the parameters, in the order in which the model adds them.
enum Parameter : std::uint8_t { Thickness, Conductivity, SubstrateConductivity, LiftOff, Count };

/// Wavenumbers α, with weights S(α) dα. S = π μ₀ (turns · the mean of r J₁(αr) e^(−αz) over the winding)².
Quadrature spectrum(const Options& coil) {
    const double inner = coil["inner_radius"].number();
    const double outer = coil["outer_radius"].number();
    const double highest = 12 / coil["lift_off"].number();
    if (outer < inner) throw coil["outer_radius"].error("must be at least the inner radius.");
    if (outer > 100 * coil["lift_off"].number()) throw coil["lift_off"].error("must be 1% of the radius or more.");

    // Panels that follow R near 0, and then the oscillation of J₁.
    std::vector<double> edges{0, 1e-4 / outer};
    while (edges.back() < highest) edges.push_back(edges.back() + std::min(edges.back(), 1.5 / outer));
    Quadrature modes = compositeGaussLegendre(6, edges);
    const Quadrature across = gaussLegendre(8 + static_cast<int>(highest * (outer - inner) / 2), 0, 1);
    for (std::size_t k = 0; k < modes.nodes.size(); ++k) {
        const double alpha = modes.nodes[k];
        double mean = 0;
        for (std::size_t j = 0; j < across.nodes.size(); ++j) {
            const double r = std::lerp(inner, outer, across.nodes[j]);
            mean += across.weights[j] * r * std::cyl_bessel_j(1, alpha * r);
        }
        if (const double decay = alpha * coil["height"].number(); decay > 0) mean *= -std::expm1(-decay) / decay;
        modes.weights[k] *= std::numbers::pi * vacuumPermeability * std::pow(coil["turns"].number() * mean, 2);
    }
    return modes;
}

/// e^(−2α · lift-off) R(α), and its derivative by each parameter.
struct Echo {
    Complex value;
    Eigen::RowVector4cd slopes;
};

/// R = (α − Y) / (α + Y), where Y is A′/A at the surface. The coating carries the substrate's Y = b upwards as a
/// transmission line does: Y = a (b + a t) / (a + b t), with a its own wavenumber and t = tanh(a · thickness).
Echo echo(double alpha, double omega, double permeability, ConstVectorView parameters) {
    const Complex k(0, omega * vacuumPermeability);
    const Complex a = std::sqrt(alpha * alpha + k * parameters[Conductivity]);
    const Complex b = std::sqrt(alpha * alpha + k * permeability * parameters[SubstrateConductivity]) / permeability;
    const Complex t = std::tanh(a * parameters[Thickness]);
    const Complex y = a * (b + a * t) / (a + b * t);
    const double damping = std::exp(-2 * alpha * parameters[LiftOff]);

    Echo result{damping * (alpha - y) / (alpha + y), {}};
    const Complex chain = -2 * alpha * damping / std::pow((alpha + y) * (a + b * t), 2);
    const Complex byPhase = chain * a * (a * a - b * b) * (1.0 - t * t);
    const Complex byA = chain * t * (a * a + b * b + 2.0 * a * b * t) + byPhase * parameters[Thickness];
    result.slopes[Thickness] = byPhase * a;
    result.slopes[Conductivity] = byA * k / (2.0 * a);
    result.slopes[SubstrateConductivity] = chain * a * a * (1.0 - t * t) * k / (2 * permeability * b);
    result.slopes[LiftOff] = -2 * alpha * result.value;
    return result;
}

class CoatedPlate final : public ForwardModel, public Differentiable {
public:
    explicit CoatedPlate(const Options& options)
        : modes_(spectrum(options["coil"])), permeability_(options["substrate"]["permeability"].number()) {
        const std::vector<double> frequencies = options["frequencies"].numbers();
        channels_ = {.columns = {"frequency"},
                     .labels = Vector::Map(frequencies.data(), std::ssize(frequencies)),
                     .complex = true,
                     .quantity = "change of impedance",
                     .unit = "Ω",
                     .columnUnits = {"Hz"}};
        add("thickness", "m", Role::Image, options["coating"]["thickness"].number());
        add("conductivity", "S/m", Role::Image, options["coating"]["conductivity"].number());
        add("substrate_conductivity", "S/m", Role::Fixed, options["substrate"]["conductivity"].number());
        add("lift_off", "m", Role::Fixed, options["coil"]["lift_off"].number());
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        if (parameters.minCoeff() < 0) throw Infeasible("a length or a conductivity is negative.");
        if (parameters[LiftOff] < 6 / modes_.nodes.back()) throw Infeasible("the lift-off is below half the coil's.");
        auto sweep = std::make_shared<Sweep>();
        sweep->data = ComplexVector::Zero(channels_.size());
        sweep->slopes = ComplexMatrix::Zero(channels_.size(), Count);
        for (Index i = 0; i < channels_.size(); ++i) {
            const double omega = 2 * std::numbers::pi * channels_.labels(i, 0);
            for (std::size_t k = 0; k < modes_.nodes.size(); ++k) {
                const Echo mode = echo(modes_.nodes[k], omega, permeability_, parameters);
                const Complex weight(0, omega * modes_.weights[k]);
                sweep->data[i] += weight * mode.value;
                sweep->slopes.row(i) += weight * mode.slopes;
            }
        }
        return sweep;
    }

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override {
        return stackedJacobian(dynamic_cast<const Sweep&>(*solution).slopes);
    }

private:
    struct Sweep : Solution {
        ComplexMatrix slopes;
    };

    void add(const char* name, const char* unit, Role role, double start) {
        parameters_.add({.name = name,
                         .unit = unit,
                         .role = role,
                         .start = Vector::Constant(1, start),
                         .lower = Vector::Zero(1),
                         .scale = start,
                         .parametrization = "log"});
    }

    Quadrature modes_;
    double permeability_;
    Layout parameters_;
    Channels channels_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    using namespace option;
    registrar.add<ForwardModel, CoatedPlate>(
        "coated-plate", "The thickness and conductivity of a coating, from the impedance of a coil above it.",
        {object("coil", "A winding of rectangular section, with its axis upright.",
                {number("inner_radius", "m", "Of the winding.").positive(),
                 number("outer_radius", "m", "Of the winding.").positive(),
                 number("height", "m", "Of the winding.").atLeast(0),
                 number("lift_off", "m", "From the coating to the winding.").positive(),
                 number("turns", "", "Of the winding.").positive()}),
         object("coating", "A first guess. It is not magnetic.",
                {number("thickness", "m", "Of the coating.").positive(),
                 number("conductivity", "S/m", "Of the coating.").positive()}),
         object("substrate", "Much thicker than its skin depth.",
                {number("conductivity", "S/m", "Of the substrate.").positive(),
                 number("permeability", "", "Relative to vacuum.").atLeast(1).byDefault(1)}),
         number("frequencies", "Hz", "Of the sweep.").positive().list()});
}
