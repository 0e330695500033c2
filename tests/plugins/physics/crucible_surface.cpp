#include "support/harness.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

const std::string liquid =
    R"({"lenz": 1, "model": {"type": "crucible-surface", "density": 2300, "surface_tension": 0.87}})";

Quantities surfaceOf(const Settings& settings) { return truthOf(pipeline(liquid, settings).simulate()).derived; }

bool isStable(const Quantities& derived) { return valueIn<bool>(derived, "stable"); }

MethodResult studied(const std::string& example, const Settings& settings = {}) {
    return Pipeline::fromFile(registry(), sourcePath("examples/crucible/" + example), settings).run().methods[0];
}

TEST_CASE("sessile drops have the shapes that shooting and collocation give") {
    const Json references = reference("crucible.json");
    for (const Json& drop : references["sessile"]) {
        const Quantities found =
            surfaceOf({"model.volume=" + drop["volume"].dump(), "model.support=" + drop["support"].dump()});
        for (const auto& wanted : drop["wanted"].items())
            CHECK(numberIn(found, wanted.key()) == within(wanted.value(), 1e-6));
        CHECK(isStable(found));
    }
}

TEST_CASE("a wide puddle is nearly as deep as an endless one") {
    const double depth = 2 * std::sqrt(0.87 / (2300 * 9.81)) * std::sin(55 * std::numbers::pi / 180);
    CHECK(numberIn(surfaceOf({"model.mass=3", "model.support.contact_angle=110"}), "height") == within(depth, 0.02));
}

TEST_CASE("a weightless drop in a uniform field stretches along it") {
    const Json references = reference("crucible.json");
    for (const Json& drop : references["weightless"]) {
        const Quantities found =
            surfaceOf({fmt::format("model.volume={}", 4 * std::numbers::pi / 3 * 125e-9), "model.gravity=0",
                       "model.support=none", "model.uniform_field=" + drop["field"].dump()});
        CHECK(numberIn(found, "height") / 2 == within(drop["polar"], 1e-7));
        CHECK(numberIn(found, "greatest_radius") == within(drop["equatorial"], 1e-7));
    }
}

TEST_CASE("a levitated drop rests where the field carries its weight") {
    const Quantities found = truthOf(config("crucible-surface.json").simulate()).derived;
    CHECK(numberIn(found, "force_on_melt") == within(0.0012 * 9.81, 1e-6));
    CHECK(isStable(found));
}

TEST_CASE("on a plane, the forces on a drop that a coil squeezes add up to zero") {
    const Settings drop{"model.volume=5e-6", "model.support.contact_angle=120",
                        R"(model.coils=[{"r": 0.02, "z": 0.006}])"};
    Settings driven = drop;
    driven.emplace_back("model.currents=300");
    const Quantities found = surfaceOf(driven);
    CHECK(numberIn(found, "height") > 1.1 * numberIn(surfaceOf(drop), "height"));
    const double radius = numberIn(found, "base_radius");
    const double basePressure = numberIn(found, "apex_overpressure") + 2300 * 9.81 * numberIn(found, "apex_height");
    const double upwards =
        std::numbers::pi * radius * (radius * basePressure - 2 * 0.87 * std::sin(2 * std::numbers::pi / 3));
    CHECK(upwards + numberIn(found, "force_on_melt") == within(numberIn(found, "melt_weight"), 1e-3));
}

TEST_CASE("a wetting drop in a field, whose rim is a sharp corner, has one shape at any resolution") {
    const auto height = [](int modes) {
        return numberIn(
            surfaceOf({"model.volume=1e-5", "model.support.contact_angle=60", R"(model.coils=[{"r": 0.05, "z": 0.01}])",
                       "model.currents=500", fmt::format("model.modes={}", modes)}),
            "height");
    };
    CHECK(height(40) == within(height(20), 2e-3));
}

TEST_CASE("currents designed for 15 coils give back the wanted surface within 2% of its radius, and for 8 less well") {
    const MethodResult fifteen = studied("15-coils.json", {"methods.1=null"});
    const double error = numberIn(fifteen.state.derived, "shape_error");
    CHECK(error < 0.02);
    CHECK(numberIn(studied("8-coils.json").state.derived, "shape_error") > 2 * error);

    // The direct problem on its own, which is told nothing of the wanted surface but its rim and volume.
    const Vector& currents = fifteen.state.parameters;
    const Results direct =
        pipeline(liquid, {fmt::format("model.volume={}", 2 * std::numbers::pi / 3 * 0.025 * 0.025 * 0.05),
                          R"(model.support={"radius": 0.025, "charge": {"shape": "spheroid", "axial": 0.05}})",
                          R"(model.coils={"count": 15, "r": 0.03, "z": [-0.005, 0.055]})",
                          fmt::format("model.currents=[{}]", fmt::join(currents.begin(), currents.end(), ","))})
            .simulate();
    const Eigen::ArrayXd r = direct.data.values.topRows(101).real() / 0.025;
    const Eigen::ArrayXd z = direct.data.values.bottomRows(101).real() / 0.05;
    CHECK(((r.square() + z.square()).sqrt() - 1).abs().maxCoeff() < 0.01);
}

TEST_CASE("the round trip holds for another melt and shape" * doctest::test_suite("full")) {
    const MethodResult iron =
        studied("15-coils.json",
                {"methods.1=null", "model.density=7000", "model.surface_tension=1.8", "model.achieved={}",
                 R"(model.surface={"shape": "spheroid", "radial": 0.04, "axial": 0.05})",
                 R"(model.coils={"count": 14, "r": 0.05, "z": [-0.015, 0.06], "width": 0.003, "height": 0.003})"});
    MESSAGE("iron, shape error: ", numberIn(iron.state.derived, "shape_error"));
    CHECK(numberIn(iron.state.derived, "shape_error") < 0.02);
}

TEST_CASE("where there is no equilibrium, no shape is given") {
    const auto error = [](const Settings& settings) { return inputError([&] { surfaceOf(settings); }); };
    CHECK_CONTAINS(error({"model.volume=1e-6", "model.support=none"}), "no equilibrium was found: the drop falls");
    CHECK_CONTAINS(error({"model.volume=65e-6", "model.support.radius=0.025"}),
                   "no equilibrium was found: the melt sinks below its rim, or runs over it");
    CHECK_CONTAINS(
        error({"model.volume=5e-6", "model.support.contact_angle=90", R"(model.coils=[{"r": 0.002, "z": 0.002}])"}),
        "coil 1 is inside the melt");
    CHECK_CONTAINS(error({"model.support=none"}), "needs either \"volume\" or \"mass\"");
}

} // namespace
} // namespace lenz::test
