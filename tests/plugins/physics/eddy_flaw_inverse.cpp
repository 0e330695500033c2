#include "support/harness.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

std::string asCsv(const Json& scan) {
    std::string text = "frequency,position,re,im,error\n";
    for (std::size_t f = 0; f < scan["frequencies"].size(); ++f) {
        const ComplexVector emf = complexList(scan["emf"][f]);
        for (Index i = 0; i < emf.size(); ++i) {
            text += fmt::format("{},{},{},{},{}\n", scan["frequencies"][f].dump(), 0.0127 * (i / 49.0 - 0.5),
                                emf[i].real(), emf[i].imag(), scan["errors"][f].dump());
        }
    }
    return text;
}

/// The bobbin's pipeline, with a void between two radii in place of its flaw.
Results inspect(double inner, double outer, double from, double length, Settings settings = {}) {
    settings.push_back(fmt::format("truth.inclusions.0.min=[{},{}]", inner, from));
    settings.push_back(fmt::format("truth.inclusions.0.max=[{},{}]", outer, from + length));
    return config("eddy-flaw-bobbin.json", settings).run();
}

constexpr double bore = 0.00984;
constexpr double wall = 0.00127;

} // namespace

TEST_CASE("a noisy finite element scan is imaged to its noise level, and its groove is sized") {
    const Json scan = reference("tube-flaw.json")["noisy_scan"];
    const Scratch scratch;
    const Results results =
        config("eddy-flaw.json", {"truth=null", "data=null", "model.frequencies=null", "model.positions=null",
                                  "data.file=" + scratch.write("scan.csv", asCsv(scan))})
            .run();
    const MethodResult& image = results.methods[0];
    CHECK(image.status == Status::Converged);
    CHECK(image.chi2 == within(1, 0.03));
    CHECK(image.state.parameters.minCoeff() >= 0);
    CHECK(image.state.parameters.maxCoeff() <= 3.5e7);

    const MethodResult& groove = results.methods[1];
    CHECK(groove.status == Status::Converged);
    CHECK(valueIn<bool>(groove.state.derived, "significant"));
    CHECK(valueIn<std::string>(groove.state.derived, "side") == "inner");
    CHECK(std::abs(valueIn<double>(groove.state.derived, "depth") - scan["depth"].get<double>()) < 0.01);
    CHECK(std::abs(valueIn<double>(groove.state.derived, "area") / scan["area"].get<double>() - 1) < 0.01);
    CHECK(std::abs(valueIn<double>(groove.state.derived, "axial_center") - scan["axial_center"].get<double>()) < 2e-5);
}

TEST_CASE("the image reads a slit as shallow, and the groove fit finds its depth even within one cell") {
    const Results results = inspect(bore + 0.3 * wall, bore + wall, 0.00103, 0.00008);
    CHECK(valueIn<double>(results.methods[0].state.derived, "depth") < 0.2);
    CHECK(std::abs(valueIn<double>(results.methods[1].state.derived, "depth") - 0.7) < 0.03);
    CHECK(valueIn<std::string>(results.methods[1].state.derived, "side") == "outer");
}

TEST_CASE("a flaw at the bottom of a known notch adds to its depth") {
    const Results results = inspect(bore, bore + 0.5 * wall, -0.0028, 0.0008);
    CHECK(std::abs(valueIn<double>(results.methods[1].state.derived, "depth") - (0.5 - 0.00026 / wall)) < 0.02);
    CHECK(std::abs(valueIn<double>(results.methods[1].state.derived, "total_depth") - 0.5) < 0.02);
}

TEST_CASE("a tube with nothing but its known notch has no significant flaw") {
    const Results results = config("eddy-flaw-bobbin.json", {"truth.inclusions=[]", "data.seed=2"}).run();
    CHECK(results.methods[1].chi2 < 1.3);
    CHECK_FALSE(valueIn<bool>(results.methods[1].state.derived, "significant"));
}

TEST_CASE("grooves of any depth, length and side are sized" * doctest::test_suite("full")) {
    int seed = 0;
    for (const double length : {0.0002, 0.0012, 0.004}) {
        for (const double depth : {0.1, 0.4, 0.7, 0.9}) {
            for (const bool outer : {false, true}) {
                const double inner = outer ? bore + (1 - depth) * wall : bore;
                const Results results = inspect(inner, inner + depth * wall, 0.00043, length,
                                                {"model.notches=null", fmt::format("data.seed={}", ++seed)});
                const auto found = valueIn<double>(results.methods[1].state.derived, "depth");
                MESSAGE(fmt::format("{} m long, {} {}: image {:.3f}, groove {:.3f} ± {:.3f}", length, depth,
                                    outer ? "outer" : "inner",
                                    valueIn<double>(results.methods[0].state.derived, "depth"), found,
                                    valueIn<double>(results.methods[1].state.derived, "depth_standard_error")));
                CHECK(std::abs(found - depth) < 0.03);
                CHECK(valueIn<std::string>(results.methods[1].state.derived, "side") == (outer ? "outer" : "inner"));
            }
        }
    }
}

TEST_CASE("the standard error of the depth is its scatter over noise" * doctest::test_suite("full")) {
    Vector depths(40);
    Vector errors(40);
    for (Index i = 0; i < depths.size(); ++i) {
        const Results results = config("eddy-flaw-bobbin.json", {fmt::format("data.seed={}", i)}).run();
        depths[i] = valueIn<double>(results.methods[1].state.derived, "depth");
        errors[i] = valueIn<double>(results.methods[1].state.derived, "depth_standard_error");
    }
    const double scatter = (depths.array() - depths.mean()).matrix().norm() / std::sqrt(depths.size() - 1.0);
    MESSAGE("mean depth ", depths.mean(), ", scatter ", scatter, ", stated error ", errors.mean());
    // 40 draws know the scatter to 11%.
    CHECK(std::abs(scatter / errors.mean() - 1) < 0.33);
}

} // namespace lenz::test
