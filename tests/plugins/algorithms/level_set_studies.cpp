#include "inspection.hpp"

#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <sstream>

namespace lenz::test {
namespace {

struct Body {
    Label label;
    std::vector<double> centre;
    double radius;
};

/// Of the disc or ball that is as large.
double radiusOf(const Object& object) {
    return object.centre.size() == 2 ? std::sqrt(object.size / std::numbers::pi)
                                     : std::cbrt(0.75 * object.size / std::numbers::pi);
}

/// Checks that the last method found these and no others, within a distance and a fraction of each radius.
void checkBodies(const Results& results, const std::vector<Body>& bodies, double distance, double fraction) {
    const MethodResult& method = results.methods.back();
    CHECK(method.status == Status::Converged);
    REQUIRE(method.objects.size() == bodies.size());
    for (const Body& body : bodies) {
        const auto offset = [&](const Object& object) {
            return (object.centre - Vector::Map(body.centre.data(), std::ssize(body.centre))).norm();
        };
        const Object& found = *std::ranges::min_element(method.objects, {}, offset);
        MESSAGE(
            fmt::format("off by {:.1f} mm, radius {:.1f} for {:.1f} mm, value {:.3g}; chi2 {:.2f}, {} solves, {:.1f} s",
                        1e3 * offset(found), 1e3 * radiusOf(found), 1e3 * body.radius, found.value, method.chi2,
                        method.work.solves, method.work.seconds));
        CHECK(found.label == body.label);
        CHECK(offset(found) < distance);
        CHECK(std::abs(radiusOf(found) / body.radius - 1) < fraction);
    }
}

void checkPair(const Settings& settings) {
    const Results results = config("level-set-pair.json", settings).run();
    // In the smooth image the gap is as dark as the rods.
    const auto smooth = [&](double x, double y) { return imageAt(results.methods[0].state, {x, y}); };
    CHECK(smooth(0.0045, 0.025) < std::max(smooth(-0.022, 0.03), smooth(0.031, 0.02)));
    checkBodies(results, {{Label::Lower, {-0.022, 0.03}, 0.02}, {Label::Lower, {0.031, 0.02}, 0.02}}, 0.003, 0.1);
}

void checkFourBalls(const Settings& settings) {
    checkBodies(config("level-set-3d.json", settings).run(),
                {{Label::Lower, {0.08, 0, 0.2}, 0.04},
                 {Label::Lower, {-0.07, 0.02, 0.1}, 0.035},
                 {Label::Higher, {-0.01, 0.08, 0.19}, 0.035},
                 {Label::Higher, {0.01, -0.075, 0.12}, 0.04}},
                0.015, 0.25);
}

void checkRing(const Settings& settings) {
    std::vector<Object> objects = config("level-set-ring.json", settings).run().methods.back().objects;
    REQUIRE(objects.size() == 2);
    std::ranges::sort(objects, {}, &Object::size);
    REQUIRE(objects[0].outlines.size() == 1);
    REQUIRE(objects[1].outlines.size() == 2);
    const auto radii = [](const Matrix& outline) -> Eigen::ArrayXd { return outline.colwise().norm(); };
    std::ranges::sort(objects[1].outlines, {}, [&](const Matrix& outline) { return radii(outline).mean(); });
    const double worst = std::max({(radii(objects[0].outlines[0]) - 0.012).abs().maxCoeff(),
                                   (radii(objects[1].outlines[0]) - 0.027).abs().maxCoeff(),
                                   (radii(objects[1].outlines[1]) - 0.036).abs().maxCoeff()});
    MESSAGE(fmt::format("the outlines are within {:.2f} mm", 1e3 * worst));
    CHECK(worst < 0.003);
}

/// Cells too coarse for the skin make a metal look larger, so the fit is smaller.
void checkStream(const Settings& settings, double fraction) {
    checkBodies(config("level-set-stream.json", settings).run(), {{Label::Higher, {0.025, 0.015}, 0.018}}, 0.005,
                fraction);
}

const Settings coarseCoils{"mesh.size=0.018", "mesh.layers=3", "mesh.growth=1.5", "mesh.outer_radius=0.3",
                           "mesh.inclusion_size=0.014"};

TEST_CASE("the level set separates two rods that a smooth image merges") {
    checkPair({"mesh.size=0.008", "mesh.edge_size=0.004"});
}

TEST_CASE("the level set finds four balls in a tank") {
    checkFourBalls({"model.order=1", "mesh.size=0.028", "mesh.edge_size=0.02", "data.error.of_rms=0.002",
                    R"(methods.1.algorithm={"type": "level-set", "tolerance": 0.01, "values": [0.02, 1]})"});
}

TEST_CASE("the level set finds a rod in a ring") {
    checkRing({"mesh.size=0.004", "mesh.edge_size=0.001", "model.order=1"});
}

TEST_CASE("the level set finds a stream of steel") {
    checkStream(coarseCoils + Settings{"model.boundary_layers=false"}, 0.4);
}

TEST_CASE("the level set finds two permeable bars" * doctest::test_suite("full")) {
    const Settings method{"model.order=1",
                          R"(methods.1={"algorithm": {"type": "level-set", "columns": true}, "start": "image"})"};
    checkBodies(config("mpt.json", coarseCoils + method + Settings{"mesh.size=0.013"}).run(),
                {{Label::Higher, {0.033, 0.012}, 0.015}, {Label::Higher, {-0.025, -0.025}, 0.015}}, 0.005, 0.3);
}

TEST_CASE("the level set finds a groove in a tube, on rectangles") {
    const Results results =
        config("eddy-flaw.json", {"mesh.cells=[12, 30]", R"(methods.1={"algorithm": "level-set", "start": "image"})"})
            .run();
    checkBodies(results, {{Label::Lower, {0.0090297, -0.00145}, std::sqrt(0.0009906 * 0.0009 / std::numbers::pi)}},
                1e-4, 0.15);
}

TEST_CASE("two rods, at full size and for several draws of the noise" * doctest::test_suite("full")) {
    for (const char* seed : {"data.seed=1", "data.seed=2", "data.seed=3"}) checkPair({seed});
}

TEST_CASE("four balls, at full size" * doctest::test_suite("full")) { checkFourBalls({}); }
TEST_CASE("a rod in a ring, at full size" * doctest::test_suite("full")) { checkRing({}); }
TEST_CASE("a stream of steel, at full size" * doctest::test_suite("full")) { checkStream({}, 0.25); }

TEST_CASE("the level set finds the objects in the KIT4 tank, and no others" * doctest::test_suite("full") *
          doctest::skip(!exists(sharedPath("data")))) {
    constexpr double tankRadius = 0.14;
    const std::filesystem::path folder = sharedPath("data/kit4");
    std::string text = readText(folder / "targets_approx.csv");
    std::ranges::replace(text, ',', ' ');
    std::istringstream rows(text.substr(text.find('\n')));
    std::map<std::string, std::vector<Body>> cases;
    std::string name;
    std::string material;
    for (double x = 0, y = 0, radius = 0; rows >> name >> material >> x >> y >> radius;)
        cases[name].push_back({material == "metal" ? Label::Higher : Label::Lower,
                               {tankRadius * x, tankRadius * y},
                               tankRadius * radius});
    REQUIRE(cases.size() == 13);
    for (const auto& [file, bodies] : cases) {
        const Settings data{"truth=null", "data.file=" + (folder / ("datamat_" + file + ".mat")).string(),
                            "data.reference=" + (folder / "datamat_1_0.mat").string()};
        INFO(data[1]);
        const double largest = std::ranges::max(bodies, {}, &Body::radius).radius;
        checkBodies(config("level-set-kit4.json", data).run(), bodies, 0.15 * tankRadius, 0.15 * tankRadius / largest);
    }
}

} // namespace
} // namespace lenz::test
