#include "support/harness.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/sdk/dense.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

/// The paper's tube at the eight positions of the reference, with more settings.
Pipeline paperTube(const Json& frequency, const Json& inclusions, Settings settings = {}) {
    settings.insert(settings.begin(), {"model.positions.count=8", "model.frequencies=" + frequency.dump(),
                                       "truth.inclusions=" + inclusions.dump()});
    return config("eddy-flaw.json", settings);
}

ComplexVector exactScan(const Pipeline& pipeline) {
    const auto [model, truth] = pipeline.forwardModel();
    return model->solve(truth)->data;
}

ComplexVector scanOf(const Json& flaw, const Settings& settings = {}) {
    return exactScan(paperTube(flaw["frequency"], flaw["inclusions"], settings));
}

/// Checks a scan of each flaw of the reference, and gives the largest error.
double worstError(const std::string& quantity, double factor, const Settings& settings) {
    const Json flaws = reference("tube-flaw.json")["flaws"];
    REQUIRE(flaws.size() == 9);
    Vector errors(flaws.size());
    for (Index i = 0; i < errors.size(); ++i) {
        errors[i] = relativeError(factor * scanOf(flaws[i], settings), complexList(flaws[i][quantity]));
    }
    MESSAGE(quantity, ": ", errors.maxCoeff());
    return errors.maxCoeff<Eigen::PropagateNaN>();
}

} // namespace

TEST_CASE("the EMF of flaws from 1 to 16 kHz agrees with finite elements") { CHECK(worstError("emf", 1, {}) < 2e-3); }

TEST_CASE("the Born approximation agrees with finite elements") {
    CHECK(worstError("born_emf", 1, {"model.scattering=born"}) < 2e-3);
}

TEST_CASE("the impedance of an absolute bobbin agrees with finite elements") {
    CHECK(worstError("probe_impedance", -1 / 0.25, {"model.exciter=null", "model.current=0.25"}) < 2e-3);
}

TEST_CASE("refined elements converge on the finite elements" * doctest::test_suite("full")) {
    CHECK(worstError("emf", 1, {"model.fineness=4"}) < 1e-4);
}

TEST_CASE("a differential bobbin reads the difference of two absolute ones") {
    const Json flaw = reference("tube-flaw.json")["flaws"][2];
    const ComplexVector absolute = complexList(flaw["probe_impedance"]);
    // The coils lie two positions ahead of the centre and two behind.
    const ComplexVector pair =
        scanOf(flaw, {"model.exciter=null", fmt::format("model.probe.spacing={}", 0.0127 * 4 / 7)});
    CHECK(relativeError(-pair.segment(2, 4), absolute.tail(4) - absolute.head(4)) < 2e-3);
}

TEST_CASE("a very long groove reads as a thinner tube") {
    const Json cases = reference("tube-flaw.json")["thinning"];
    for (const Json& thinned : cases) {
        const Json groove{{"shape", "box"},
                          {"min", {thinned["lost_radii"][0], -1}},
                          {"max", {thinned["lost_radii"][1], 1}},
                          {"material", "air"}};
        const Pipeline longTube = paperTube(thinned["frequency"], Json::array({groove}),
                                            {"model.fineness=2", "mesh.min.1=-0.05", "mesh.max.1=0.05",
                                             "model.positions=" + thinned["positions"].dump()});
        CHECK(relativeError(exactScan(longTube), complexList(thinned["emf"])) < 1e-3);
    }
}

TEST_CASE("known notches give the signal of the same flaws, on the mesh or beside it") {
    const Json flaw = reference("tube-flaw.json")["flaws"][2];
    Json notches = Json::array();
    for (const Json& box : flaw["inclusions"]) {
        notches.push_back(
            {{"min", box["min"]}, {"max", box["max"]}, {"conductivity", box["material"]["conductivity"]}});
    }
    // The first void is unknown, and is drawn so long that it covers part of the second, which is known.
    Json unknown = flaw["inclusions"][0];
    unknown["max"][1] = -0.002;
    notches.erase(0);
    const Pipeline notched =
        paperTube(flaw["frequency"], Json::array({unknown}), {"mesh.max.1=0", "model.notches=" + notches.dump()});
    CHECK(relativeError(exactScan(notched), complexList(flaw["emf"])) < 2e-3);
}

TEST_CASE("default elements serve a thin Inconel tube with a slit and a close coil") {
    const Settings slit{"truth.inclusions.0.min=[0.0098,0.0011]", "truth.inclusions.0.max=[0.0106,0.0013]",
                        "model.notches=null", "model.probe.outer_radius=0.0097", "model.frequencies=[1e4,8e5]"};
    Settings refined = slit;
    refined.emplace_back("model.fineness=3");
    const ComplexVector coarse = exactScan(config("eddy-flaw-bobbin.json", slit));
    const ComplexVector fine = exactScan(config("eddy-flaw-bobbin.json", refined));
    CHECK(relativeError(coarse.head(61), fine.head(61)) < 1e-2);
    CHECK(relativeError(coarse.tail(61), fine.tail(61)) < 1e-2);
}

TEST_CASE("the singular values of the paper's Jacobian agree with finite elements") {
    const auto [model, sound] =
        config("eddy-flaw.json", {"mesh.cells=[6,10]", "model.frequencies=1000", "truth=null"}).forwardModel();
    const Matrix fine = dynamic_cast<const Differentiable&>(*model).derivative(model->solve(sound))->dense();
    // By the contrasts of the paper's cells, of which those for simulation are parts.
    const Matrix& points = model->parameters().blocks()[0].field->points;
    Matrix coarse = Matrix::Zero(fine.rows(), 60);
    for (Index i = 0; i < points.cols(); ++i) {
        const auto row = static_cast<Index>(6 * (points(0, i) - 0.007874) / 0.001651);
        const auto column = static_cast<Index>(10 * (points(1, i) + 0.00635) / 0.0127);
        coarse.col(10 * row + column) += 3.5e7 * fine.col(i);
    }
    const Vector wanted = complexList(reference("tube-flaw.json")["singular_values"]).real();
    const Vector ratios = singularSystem(coarse).values.head(wanted.size()).cwiseQuotient(wanted);
    CHECK((ratios.array() - 1).abs().maxCoeff() < 0.01);
}

TEST_CASE("the tube's derivative is exact for each probe and each approximation") {
    for (const std::string setting :
         {"model.scattering=nonlinear", "model.scattering=born", "model.probe.spacing=null",
          "model.exciter={\"inner_radius\":0,\"outer_radius\":0.007,\"length\":0.02,\"turns\":9}"}) {
        CAPTURE(setting);
        const auto [model, truth] =
            config("eddy-flaw-bobbin.json", {setting, "model.positions.count=5", "mesh.cells=[6,10]"}).forwardModel();
        CHECK(derivativeError(*model, truth) < 1e-7);
    }
}

TEST_CASE("bad input to the tube model gets a message that names the cause") {
    const auto message = [](const std::string& setting) {
        return inputError([&] { std::ignore = config("eddy-flaw-bobbin.json", {setting}).check(); });
    };
    CHECK_CONTAINS(message("model.probe.outer_radius=0.00984"), "the coil touches the wall");
    CHECK_CONTAINS(message("model.probe.inner_radius=0.009"), "must exceed the inner radius");
    CHECK_CONTAINS(message("model.probe.spacing=0.001"), "the two coils overlap");
    CHECK_CONTAINS(message("model.tube.outer_radius=0.011"), "must lie within the wall");
    CHECK_CONTAINS(message("model.frequencies=[1e5,1e5]"), "is listed twice");
    CHECK_CONTAINS(message("model.frequencies=1e10"), "Use a lower frequency");
    CHECK_CONTAINS(message("model.positions=null"), "unless the data have the column \"position\"");
    CHECK_CONTAINS(message("model.positions.to=10"), "Lengths are in metres");
    CHECK_CONTAINS(message("model.notches.0.max=[0.0101,-0.004]"), "must exceed \"min\"");
    CHECK_CONTAINS(message(R"(model.notches=[{"min":[0.02,0],"max":[0.03,1e-3]}])"), "lies outside the wall");
    CHECK_CONTAINS(message(R"(model.notches=[{"min":[0,0],"max":[0.01,2e-3]},{"min":[0,1e-3],"max":[0.01,3e-3]}])"),
                   "overlaps an earlier notch");
    CHECK_CONTAINS(message("truth.inclusions.0.max=[0.01111,0.0003]"), "must exceed \"min\"");
    CHECK_CONTAINS(message(R"(truth.inclusions=[{"shape":"circle","center":[0,0],"radius":1e-3,"material":"air"}])"),
                   "lies outside the mesh");
    CHECK_CONTAINS(message("methods.1.parametrization.anchor=x"), "is no axis of the field");
    CHECK_CONTAINS(message("methods.1.parametrization.value=2e6"), "is bounded by 0 and 1000000");
}

} // namespace lenz::test
