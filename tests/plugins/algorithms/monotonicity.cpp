#include "inspection.hpp"

#include <lenz/sdk/shape.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

namespace lenz::test {
namespace {

/// A config with a model, and what makes that model's data a whole matrix.
struct Rig {
    std::string file;
    Settings settings;

    /// With a monotonicity method on a grid of this step, and with no truth to speak of.
    Pipeline study(double value, const std::string& step, const Settings& more = {}) const {
        const std::string method = fmt::format(
            R"(methods=[{{"algorithm": {{"type": "monotonicity", "value": {}, "samples": 0}},
                          "parametrization": {{"type": "coarse", "size": {}}}}}])",
            value, step);
        return config(file, settings + Settings{method, "truth.inclusions=[]", "data=null"} + more);
    }
};

const Rig tank{"demo.json",
               {"mesh.size=0.014", "mesh.edge_size=0.008", "model.order=1", "model.protocol.driven_electrodes=true"}};
const Rig sensor{"monotonicity.json", {"mesh.size=0.005", "mesh.edge_size=0.002", "model.order=1"}};
const Rig coils{"mit.json",
                {"mesh.size=0.04", "mesh.growth=1.5", "mesh.outer_radius=0.3", "model.order=1", "model.complete=false",
                 "model.pairs=matrix", "model.frequencies=[1e5, 2e5, 4e5]"}};

const Vector& mapOf(const std::vector<Map>& maps, const std::string& name) {
    const auto found = std::ranges::find(maps, name, &Map::name);
    REQUIRE(found != maps.end());
    return found->values;
}

Iterate withPixels(const Problem& problem, const Vector& pixels, double value) {
    const Vector filled = dynamic_cast<const MonotoneProblem&>(problem).uniformImage(value);
    return problem.evaluate((pixels.array() > 0).select(filled, problem.start()));
}

using Balls = std::vector<Ball>;

/// A problem whose data are its model's own, for the pixels whose centres lie in some balls.
struct ExactFrame final : ForwardedProblem {
    ExactFrame(const Problem& inner, const Balls& balls, double value) : ForwardedProblem(inner) {
        const Matrix& centres = inner.unknowns().blocks()[0].field->points;
        pixels.setZero(centres.cols());
        for (Index k = 0; k < pixels.size(); ++k) {
            const auto holds = [&](const Ball& ball) { return signedDistance(ball, centres.col(k)) < 0; };
            if (std::ranges::any_of(balls, holds)) pixels[k] = 1;
        }
        measured = withPixels(inner, pixels, value).residual;
    }

    Iterate evaluate(ConstVectorView unknowns) const override {
        ++solves;
        Iterate iterate = ForwardedProblem::evaluate(unknowns);
        iterate.residual -= measured;
        iterate.chi2 = iterate.misfit() / static_cast<double>(dataCount());
        return iterate;
    }

    Vector pixels;
    Vector measured;
    mutable std::atomic<Index> solves = 0;
};

/// Checks, frame by frame, that inner ⊆ truth ⊆ outer, that the first is not empty and the last at most three times the
/// truth, and that only the first frame solves for every pixel.
void checkNesting(const Rig& rig, double value, const std::string& step, const std::vector<Balls>& frames,
                  const Settings& more = {}) {
    inspect(rig.study(value, step, more), [&](const Algorithm& algorithm, const Problem& problem, Monitor& monitor) {
        for (const Balls& balls : frames) {
            const ExactFrame frame(problem, balls, value);
            const Outcome outcome = algorithm.run(frame, monitor);
            const Vector truth = frame.shares(0) * frame.pixels;
            const Vector& inner = mapOf(outcome.maps, "inner");
            const Vector& outer = mapOf(outcome.maps, "outer");
            const Vector sizes = frame.image().field->weights / frame.image().field->weights.dot(truth);
            MESSAGE(fmt::format("{} of {} pixels: inner {:.2f} and outer {:.2f} of the truth; {} solves",
                                frame.pixels.sum(), frame.pixels.size(), sizes.dot(inner), sizes.dot(outer),
                                frame.solves.load()));
            CHECK((inner - truth).maxCoeff() < 1e-12);
            CHECK((truth - outer).maxCoeff() < 1e-12);
            CHECK(sizes.dot(inner) > 0);
            CHECK(sizes.dot(outer) <= 3);
            CHECK((frame.solves > frame.pixels.size()) == (&balls == &frames.front()));
        }
    });
}

Ball disc(double x, double y, double radius) { return {Eigen::Vector2d(x, y), radius}; }

const std::vector<Balls> inTank{
    {disc(0.05, 0.03, 0.045)}, {disc(-0.06, 0.05, 0.035), disc(0.04, -0.07, 0.04)}, {disc(0, 0, 0.04)}};
const std::vector<Balls> inPipe{
    {disc(0.018, 0.01, 0.015)}, {disc(-0.02, 0.012, 0.012), disc(0.015, -0.018, 0.012)}, {disc(0.005, -0.016, 0.016)}};

TEST_CASE("on exact data, monotonicity brackets inclusions above and below the background, in ERT and ECT") {
    checkNesting(tank, 0.04, "0.028", inTank);
    checkNesting(tank, 200, "0.028", inTank, {"model.image=resistivity"});
    checkNesting(sensor, 3, "0.01", inPipe);
    checkNesting(sensor, 1, "0.01", inPipe, {R"(model.materials.bore={"permittivity": 3})"});
}

TEST_CASE("on exact data, monotonicity brackets a conductor by the second-order moment, and a permeable body") {
    const std::vector<Balls> ball{{{Eigen::Vector3d(0.045, 0, 0), 0.03}}, {{Eigen::Vector3d(-0.02, 0.04, 0), 0.03}}};
    const std::string step = "[0.04, 0.04, 0.2]";
    checkNesting(coils, 3, step, ball);
    checkNesting(coils, 3, step, ball,
                 {"model.type=mpt", "model.frequencies=null", "model.complete=null", "model.materials.region=air"});
}

TEST_CASE("on exact data, monotonicity brackets inclusions among many pixels" * doctest::test_suite("full")) {
    for (const double value : {0.04, 0.005}) checkNesting(tank, value, "0.018", inTank, {"mesh.size=0.007"});
    checkNesting(sensor, 3, "0.006", inPipe, {"mesh.size=0.003"});
    const std::vector<Balls> ball{{{Eigen::Vector3d(0.04, 0, 0), 0.03}}, {{Eigen::Vector3d(-0.02, 0.03, 0), 0.03}}};
    for (const double value : {3.0, 0.3}) checkNesting(coils, value, "[0.025, 0.025, 0.2]", ball, {"mesh.size=0.025"});
}

TEST_CASE("with noise and another mesh, the outer set holds the rod, and the samples find it") {
    for (const char* noise : {"data.error=0.0001", "data.error=0.002"}) {
        const MethodResult method =
            config(sensor.file, sensor.settings + Settings{noise, "methods.0.algorithm.samples=200"})
                .run()
                .methods.at(0);
        const Field& cells = *method.state.layout.blocks()[0].field;
        for (Index i = 0; i < cells.weights.size(); ++i) {
            // Within half a pixel's diagonal of the outline, a cell may belong to a pixel on the other side.
            const double distance = signedDistance(disc(0.018, 0.01, 0.015), cells.points.col(i));
            if (distance < -0.0043) CHECK(mapOf(method.state.maps, "outer")[i] > 0.999);
            if (distance > 0.0043) CHECK(mapOf(method.state.maps, "inner")[i] < 0.5);
        }
        const Object largest = std::ranges::max(method.objects, {}, &Object::size);
        CHECK((largest.centre - Eigen::Vector2d(0.018, 0.01)).norm() < 0.003);
        CHECK(numberIn(method.metrics, "overlap") > 0.55);
    }
}

TEST_CASE("the samples' probabilities match the enumeration of all 4096 states of 12 pixels" *
          doctest::test_suite("full")) {
    constexpr double share = 0.3;
    constexpr double cohesion = 0.4;
    const Pipeline study =
        tank.study(0.1, "1",
                   {"mesh.size=0.05", "mesh.edge_size=0.03", "mesh.electrodes.count=6",
                    R"(data={"reference": true, "error": 0.3})",
                    R"(truth.inclusions=[
                        {"shape": "box", "min": [-0.14, -0.14], "max": [0.14, 0.14], "material": {"conductivity": 0.1}},
                        {"shape": "box", "min": [-0.07, -0.047], "max": [0.07, 0.047], "material": {"conductivity": 0.02}}])",
                    R"(methods.0.parametrization={"type": "coarse",
                        "mesh": {"type": "grid", "min": [-0.14, -0.14], "max": [0.14, 0.14], "cells": [4, 3]}})",
                    "methods.0.algorithm.samples=60000", fmt::format("methods.0.algorithm.share={}", share),
                    fmt::format("methods.0.algorithm.cohesion={}", cohesion)});
    const MethodResult method = study.run().methods.at(0);
    REQUIRE(numberIn(method.details, "undecided_pixels") == 12);
    REQUIRE(numberIn(method.details, "partial_filling") == 0);
    // The model does overrule its surrogate.
    CHECK(numberIn(method.details, "acceptance") < 0.95);

    const double variance = std::pow(numberIn(method.details, "noise_scale"), 2);
    Vector sum = Vector::Zero(12);
    double total = 0;
    SparseMatrix shares;
    inspect(study, [&](const Algorithm&, const Problem& problem, Monitor&) {
        const Field& field = *problem.unknowns().blocks()[0].field;
        shares = dynamic_cast<const ImageProblem&>(problem).shares(0);
        for (unsigned bits = 0; bits < 4096; ++bits) {
            Vector pixels(12);
            for (unsigned k = 0; k < 12; ++k) pixels[k] = (bits >> k) & 1U;
            double border = 0;
            for (const Field::Link& link : field.links)
                border += pixels[link.first] != pixels[link.second] ? link.area : 0;
            const double weight = std::pow(share / (1 - share), pixels.sum()) *
                                  std::exp(-cohesion * border / std::sqrt(field.weights.mean()) -
                                           withPixels(problem, pixels, 0.1).misfit() / 2 / variance);
            sum += weight * pixels;
            total += weight;
        }
    });
    const Vector exact = sum / total;
    const double worst = (mapOf(method.state.maps, "probability") - shares * exact).cwiseAbs().maxCoeff();
    MESSAGE(fmt::format("{:.2f}: matched to {:.4f}", fmt::join(exact.begin(), exact.end(), " "), worst));
    CHECK((exact.array() > 0.1 && exact.array() < 0.9).count() >= 4);
    CHECK(worst < 0.025);
}

TEST_CASE("monotonicity finds nothing in noise, and warns of inclusions on the other side") {
    for (const char* seed : {"data.seed=1", "data.seed=2"}) {
        const Settings noise{"data={\"reference\": true, \"error\": 0.001}", seed, "methods.0.algorithm.samples=100"};
        const MethodResult method = sensor.study(3, "0.015", noise).run().methods.at(0);
        CHECK(method.status == Status::Converged);
        CHECK(method.objects.empty());
    }
    const Results opposite =
        config(
            tank.file,
            tank.settings +
                Settings{
                    "truth.inclusions.0=null", "data.error=0.0001",
                    R"(methods=[{"algorithm": {"type": "monotonicity", "value": 0.01}, "parametrization": {"type": "coarse", "size": 0.06}}])"})
            .run();
    CHECK(opposite.methods.at(0).objects.empty());
    CHECK_CONTAINS(fmt::format("{}", fmt::join(opposite.warnings, " ")), "as higher values would make them");
}

TEST_CASE("monotonicity says that data lack the diagonal, and names other obstacles") {
    const auto error = [](const Pipeline& study) { return inputError([&] { std::ignore = study.check(); }); };
    const std::string lacking = error(tank.study(1, "0.05", {"model.protocol=null"}));
    CHECK_CONTAINS(lacking, "the data lack its diagonal");
    CHECK_CONTAINS(lacking, "104 of its 120 entries");
    CHECK_CONTAINS(error(sensor.study(3, "0.02", {"model.pairs=both-ways"})),
                   "66 of its 78 entries. Measure each electrode's own");
    CHECK_CONTAINS(error(coils.study(3, "0.05", {"model.pairs=null"})), "Read each coil against itself");
    CHECK_CONTAINS(error(coils.study(3, "0.05", {"data.use=amplitude"})), "linear in the data");
    inspect(tank.study(1, "0.05"), [](const Algorithm&, const Problem& problem, Monitor&) {
        CHECK_CONTAINS(refusal(R"({"type": "monotonicity", "value": 0.02})", problem),
                       "must lie above or below all of the background");
        CHECK_CONTAINS(refusal(R"({"type": "monotonicity", "value": 0})", problem),
                       "For an insulator, give a small value");
    });
    CHECK_CONTAINS(error(sensor.study(3, "0.05", {"methods.0.parametrization=null", "mesh.size=0.0018"})),
                   "\"coarse\"");
}

} // namespace
} // namespace lenz::test
