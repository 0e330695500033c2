#include "support/harness.hpp"

#include <lenz/jacobian.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

const Settings orderFour{"model.order=4", "truth.values.cos=[0.032, 0.003, -0.0025, 0.002, 0.0008]",
                         "truth.values.sin=[-0.002, 0.0015, -0.001, 0.0006]"};

Pipeline freezing(const Settings& first, const Settings& more = {}) {
    return config("solidification.json", first + more);
}

ComplexVector voltagesOf(const Settings& first, const Settings& more = {}) {
    return freezing(first, more).simulate().data.values;
}

Settings circularFront(double radius) { return {"model.order=0", fmt::format("truth.values={{\"cos\": {}}}", radius)}; }

Settings mushyBand(double radius, double width) {
    return {"model.order=0", "model.type=solidification-mushy",
            fmt::format(R"(truth.values={{"cos": {}, "width": {}}})", radius, width)};
}

ComplexVector wantedVoltages(const char* name) { return complexList(reference("solidification.json")[name]); }

TEST_CASE("concentric, eccentric and irregular cores scatter the reference voltages") {
    CHECK(relativeError(voltagesOf(circularFront(0.032)).head(16), wantedVoltages("concentric")) < 1e-9);
    CHECK(relativeError(voltagesOf(orderFour), wantedVoltages("noncircular")) < 1e-9);
    CHECK(relativeError((voltagesOf(orderFour, {"model.output=total"}) - voltagesOf(orderFour)).head(16),
                        wantedVoltages("solid")) < 1e-9);

    std::vector<double> cosines(17);
    std::vector<double> sines(16);
    for (int i = 0; i < 128; ++i) {
        const double angle = std::numbers::pi * i / 64;
        const Complex centre = Complex(0.008, -0.005) * std::polar(1.0, -angle);
        const double radius = centre.real() + std::sqrt(0.032 * 0.032 - centre.imag() * centre.imag());
        for (int n = 0; n <= 16; ++n) cosines[n] += radius * std::cos(n * angle) / (n == 0 ? 128 : 64);
        for (int n = 1; n <= 16; ++n) sines[n - 1] += radius * std::sin(n * angle) / 64;
    }
    CHECK(relativeError(voltagesOf({"model.order=16", fmt::format(R"(truth.values={{"cos": [{}], "sin": [{}]}})",
                                                                  fmt::join(cosines, ","), fmt::join(sines, ","))}),
                        wantedVoltages("eccentric")) < 1e-9);
}

TEST_CASE("the integral equation agrees with the Bessel series beside the wall, and for a core 35 skin depths across") {
    for (const double radius : {0.002, 0.047, 0.0495}) {
        CAPTURE(radius);
        const Settings frequencies{radius < 0.01 ? "model.frequencies=[5, 80]" : "model.frequencies=[5, 4000]"};
        CHECK(relativeError(voltagesOf(circularFront(radius), frequencies),
                            voltagesOf(mushyBand(radius, 0), frequencies)) < 1e-6);
    }
}

TEST_CASE("the shape derivative is exact, and the paper's is 14% off") {
    const Json rows = reference("solidification.json")["derivative"];
    ComplexMatrix wanted(16, 9);
    for (int i = 0; i < 16; ++i) wanted.row(i) = complexList(rows[i]);
    const auto error = [&](const std::string& kind) {
        const auto [model, truth] = freezing(orderFour, {"model.derivative=" + kind}).forwardModel();
        const Matrix dense = dynamic_cast<const Differentiable&>(*model).derivative(model->solve(truth))->dense();
        return (dense.topRows(16) + Complex(0, 1) * dense.middleRows(128, 16) - wanted).norm() / wanted.norm();
    };
    CHECK(error("exact") < 1e-6);
    CHECK(std::abs(error("paper") - 0.136) < 0.01);
    const auto [model, truth] = freezing(orderFour, {"model.frequencies=[30, 300]"}).forwardModel();
    CHECK(derivativeError(*model, truth) < 1e-6);
}

TEST_CASE("a mushy zone gives the reference voltages, and biases a sharp fit outwards") {
    const Json references = reference("solidification.json");
    for (const Json& zone : references["mushy"]) {
        const double width = zone["width"];
        CHECK(relativeError(voltagesOf(mushyBand(0.032, width)).head(16), complexList(zone["voltages"])) < 1e-8);
        const Results results =
            Pipeline::fromFile(registry(), sourcePath("examples/mushy-zone/sharp-fit.json"),
                               {"data.model.order=0", "model.order=2",
                                fmt::format(R"(truth.values={{"cos": 0.032, "width": {}}})", width)})
                .run();
        CHECK(valuesOf(results.methods[0].state, "cos")[0] - 0.032 == within(zone["bias"].get<double>(), 0.05));
    }
}

TEST_CASE("a thin mushy zone of any shape scatters as a sharp front, and wider ones spoil a sharp fit as by finite "
          "elements") {
    CHECK(relativeError(voltagesOf(orderFour, {"model.type=solidification-mushy", "truth.values.width=0.0002"}),
                        wantedVoltages("noncircular")) < 2e-4);
    for (const auto& [width, error] : {std::pair(0.002, 5.5e-4), {0.005, 3.5e-3}, {0.01, 1.4e-2}}) {
        const Results results = Pipeline::fromFile(registry(), sourcePath("examples/mushy-zone/sharp-fit.json"),
                                                   {fmt::format("truth.values.width={}", width)})
                                    .run();
        CHECK(numberIn(results.methods[0].metrics, "relative_error") == within(error, 0.05));
    }
}

TEST_CASE("from exact data of another method, the front is found to 1e-6 within 6 iterations") {
    const Scratch scratch;
    std::string table = "source,sensor,re,im\n";
    const ComplexVector voltages = wantedVoltages("noncircular");
    for (int i = 0; i < 128; ++i)
        table += fmt::format("{},{},{},{}\n", i / 16 + 1, i % 16 + 1, voltages[i].real(), voltages[i].imag());
    for (const std::string algorithm : {"levenberg-marquardt", "gauss-newton"}) {
        const Results results =
            freezing(orderFour, {"data.file=" + scratch.write("v.csv", table), "methods.0.regularizer=null",
                                 "methods.0.algorithm=" + algorithm, "methods.0.algorithm.iterations=6"})
                .run();
        const Vector truth = truthOf(results).parameters;
        CHECK((results.methods[0].state.parameters - truth).norm() < 1e-6 * truth.norm());
    }
}

double shapeError(const Settings& settings) {
    const Results results = freezing(settings).run();
    const Vector truth = truthOf(results).parameters;
    return (results.methods[0].state.parameters - truth).norm() / truth.norm();
}

TEST_CASE("at order 8 on noisy data, the curvature penalty lowers the error to half a percent") {
    CHECK(shapeError({}) < 0.005);
    CHECK(shapeError({"methods.0.regularizer=null"}) > 1.5 * shapeError({}));
    CHECK(shapeError({"methods.0.regularizer=curvature"}) < 0.02);
}

TEST_CASE("over 30 draws of noise, the front's error is that of the reference study" * doctest::test_suite("full")) {
    Vector errors(30);
    for (int seed = 0; seed < 30; ++seed) errors[seed] = shapeError({fmt::format("data.seed={}", seed)});
    MESSAGE("order 8, root mean square error: ", errors.norm() / std::sqrt(30));
    CHECK(errors.norm() / std::sqrt(30) == within(0.0029, 0.2));
}

TEST_CASE("a front several skin depths from the usual start is found from a nearer one") {
    CHECK(shapeError({"model.order=1", R"(truth.values={"cos": [0.043, 0.001], "sin": [0]})", "model.frequencies=2000",
                      "model.start_radius=0.042"}) < 0.001);
}

TEST_CASE("the shell is thinnest where the core bulges") {
    const Quantities derived =
        truthOf(freezing({"model.order=1", R"(truth.values={"cos": [0.03, -0.003], "sin": [-0.004]})"}).simulate())
            .derived;
    CHECK(numberIn(derived, "thinnest_shell") == within(0.015, 1e-10));
    CHECK(numberIn(derived, "thinnest_angle") == within(180 + std::atan2(4, 3) * 180 / std::numbers::pi, 1e-8));
    CHECK(numberIn(derived, "liquid_fraction") == doctest::Approx((900 + 12.5) / 2500));
}

TEST_CASE("a front outside the pipe, or a source inside it, is refused") {
    const auto error = [](const Settings& settings) { return inputError([&] { voltagesOf(settings); }); };
    CHECK_CONTAINS(error({"truth.values.cos.0=0.049"}), "truth: the front must lie inside the pipe");
    CHECK_CONTAINS(error({"truth.values.cos.0=0.002"}), "the front must go round the pipe's axis");
    CHECK_CONTAINS(error({R"(model.sources=[{"plus": [0.07, 0], "minus": [0, 0.05]}])"}),
                   "model.sources[0]: a conductor is 0.05 m from the axis, inside the pipe");
    CHECK_CONTAINS(error({"model.pipe.outer_radius=0.04"}), "must exceed the inner radius");
    CHECK_CONTAINS(error(mushyBand(0.045, 0.02)), "must lie between the axis and the pipe's inner radius");
}

} // namespace
} // namespace lenz::test
