// The limits below are solved by images and Maxwell's formula for two loops, with no Bessel function.

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/quadrature.hpp>
#include <lenz/sdk/testing.hpp>

using namespace lenz;

namespace {

constexpr double omega = 2 * std::numbers::pi * 1000;
constexpr double radius = 0.005;
constexpr double liftOff = 0.001;

double mutualInductance(double a, double b, double distance) {
    const double k = std::sqrt(4 * a * b / ((a + b) * (a + b) + distance * distance));
    return vacuumPermeability * std::sqrt(a * b) *
           ((2 / k - k) * std::comp_ellint_1(k) - 2 / k * std::comp_ellint_2(k));
}

/// The relative error of ΔZ / iω at 1 kHz. Unless the settings say otherwise, the coil is one thin loop.
double errorAgainst(Complex inductance, std::vector<std::string> settings) {
    settings.insert(
        settings.begin(),
        {"truth=null", "model.frequencies=[1000]", "model.substrate.conductivity=1e-9",
         R"(model.coil={"inner_radius": 0.005, "outer_radius": 0.005, "height": 0, "lift_off": 0.001, "turns": 1})"});
    const Complex impedance = testing::load("pipeline.json", settings).simulate().data.values(0);
    return std::abs(impedance / Complex(0, omega) / inductance - 1.0);
}

} // namespace

TEST_CASE("the model keeps its contract") { testing::expectPassed(verify(testing::load("pipeline.json"))); }

TEST_CASE("a perfect conductor mirrors a thick coil") {
    const Quadrature rule = gaussLegendre(10, 0, 1);
    double inductance = 0;
    for (int n = 0; n < 10000; ++n) {
        const std::array<int, 4> i{n % 10, n / 10 % 10, n / 100 % 10, n / 1000};
        const auto at = [&](int axis, double from) { return from + 0.002 * rule.nodes[i.at(axis)]; };
        inductance -= rule.weights[i[0]] * rule.weights[i[1]] * rule.weights[i[2]] * rule.weights[i[3]] *
                      mutualInductance(at(0, 0.003), at(1, 0.003), at(2, liftOff) + at(3, liftOff));
    }
    CHECK(errorAgainst(100 * inductance, {"model.coil.inner_radius=0.003", "model.coil.height=0.002",
                                          "model.coil.turns=10", "model.coating.conductivity=1e24"}) < 1e-6);
}

TEST_CASE("iron under paint has an image of the strength (mu - 1) / (mu + 1)") {
    CHECK(errorAgainst(4.0 / 6 * mutualInductance(radius, radius, 2 * (liftOff + 0.0003)),
                       {R"(model.coating={"thickness": 0.0003, "conductivity": 1e-9})",
                        "model.substrate.permeability=5"}) < 1e-6);
}

TEST_CASE("a thin sheet has Maxwell's receding images") {
    const Complex rate(0, omega * vacuumPermeability * 1e14 * 1e-9 / 2);
    std::vector<double> edges(2001);
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = 0.001 * static_cast<double>(i);
    const Quadrature depths = compositeGaussLegendre(6, edges);
    Complex inductance = 0;
    for (std::size_t i = 0; i < depths.nodes.size(); ++i) {
        inductance -= depths.weights[i] * rate * std::exp(-rate * depths.nodes[i]) *
                      mutualInductance(radius, radius, 2 * liftOff + depths.nodes[i]);
    }
    CHECK(errorAgainst(inductance, {R"(model.coating={"thickness": 1e-9, "conductivity": 1e14})"}) < 1e-6);
}

TEST_CASE("the fits find the coating within three standard errors: below 2%, and more with an unknown lift-off") {
    const std::vector<MethodResult> fits = testing::load("pipeline.json").run().methods;
    for (const auto& [i, truth] : {std::pair(0, 0.00025), {1, 2.2e7}}) {
        for (const MethodResult& fit : fits) {
            REQUIRE(fit.status == Status::Converged);
            CHECK(std::abs(fit.state.parameters[i] - truth) < 3 * fit.covarianceFactor.row(i).norm());
        }
        CHECK(fits[0].covarianceFactor.row(i).norm() < 0.02 * truth);
        CHECK(fits[0].covarianceFactor.row(i).norm() < fits[1].covarianceFactor.row(i).norm());
    }
}
