#include "support/harness.hpp"

#include <lenz/sdk/outline.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <sstream>

namespace lenz::test {
namespace {

const std::string curveTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 1, "size": 0.09, "edge_size": 0.05, "electrodes": {"count": 16, "width": 0.2}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 1}}, "contact_impedance": 0.1, "drift": true},
    "truth": {"inclusions": []},
    "data": {"reference": true, "error": {"relative": 0.002, "of_rms": 0.0002}},
    "methods": [{"algorithm": "curves"}]})";

struct Disc {
    double x;
    double y;
    double radius;
    double value;
};

std::string truthOf(const std::vector<Disc>& discs) {
    std::vector<std::string> shapes;
    shapes.reserve(discs.size());
    for (const auto& [x, y, radius, value] : discs)
        shapes.push_back(fmt::format(
            R"({{"shape": "circle", "center": [{}, {}], "radius": {}, "material": {{"conductivity": {}}}}})", x, y,
            radius, value));
    return fmt::format("truth.inclusions=[{}]", fmt::join(shapes, ","));
}

/// Starts from an image of these discs.
std::string startOf(const std::vector<Disc>& discs) {
    static const auto field =
        pipeline(curveTank, {"methods.0.algorithm.moves=0"}).run().methods[0].state.layout.blocks()[0].field;
    std::vector<double> values;
    for (const auto& point : field->points.colwise()) {
        const auto covers = [&](const Disc& disc) {
            return std::hypot(point[0] - disc.x, point[1] - disc.y) < disc.radius;
        };
        const auto disc = std::ranges::find_if(discs, covers);
        values.push_back(disc == discs.end() ? 1 : disc->value);
    }
    return fmt::format("methods.0.start.conductivity=[{}]", fmt::join(values, ","));
}

std::vector<Object> curvesFound(const Settings& settings) {
    return pipeline(curveTank, settings).run().methods[0].objects;
}

void checkFound(const std::vector<Object>& objects, const std::vector<Disc>& discs, double background = 1) {
    REQUIRE(objects.size() == discs.size());
    for (const Disc& disc : discs) {
        const auto distance = [&](const Object& object) {
            return (object.centre - Eigen::Vector2d(disc.x, disc.y)).norm();
        };
        const Object nearest = std::ranges::min(objects, {}, distance);
        CHECK(distance(nearest) < 0.15 * disc.radius);
        CHECK(nearest.label == (disc.value < background ? Label::Lower : Label::Higher));
        CHECK(nearest.size == within(std::numbers::pi * disc.radius * disc.radius, 0.2));
        CHECK(signedArea(nearest.outlines.at(0)) == doctest::Approx(nearest.size));
    }
}

const std::string plastic = "methods.0.algorithm.lower.value=0.001";

TEST_CASE("curves appear where the objects are, while the water and the contacts drift") {
    const std::vector<Disc> discs{{-0.4, 0.3, 0.25, 0.001}, {0.45, 0.2, 0.2, 1000}, {0, -0.55, 0.18, 0.001}};
    const Results results = pipeline(curveTank, {truthOf(discs), plastic, "methods.0.algorithm.higher.value=1000",
                                                 "truth.values.drift=1.06", "truth.values.contact_impedance=0.12",
                                                 R"(methods.0.estimate=["conductivity", "drift", "contact_impedance"])",
                                                 "output.raster=100"})
                                .run();
    checkFound(results.methods[0].objects, discs);
    CHECK(valuesOf(results.methods[0].state, "drift")[0] == within(1.06, 0.005));

    // The raster's pixels are 0.02 wide, and its labels follow the outlines.
    const Scratch scratch;
    pipeline(curveTank).write(results, scratch / "out");
    const Object metal = *std::ranges::find(results.methods[0].objects, Label::Higher, &Object::label);
    CHECK(4e-4 * static_cast<double>(std::ranges::count(readText(scratch / "out/curves/labels.csv"), '2')) ==
          within(metal.size, 0.03));
    CHECK_CONTAINS(readText(scratch / "out/result.json"), R"("class": "higher")");
}

TEST_CASE("an object's value is fitted if none is given") {
    const std::vector<Disc> discs{{0.35, -0.25, 0.4, 3}};
    const std::vector<Object> objects = curvesFound({truthOf(discs)});
    checkFound(objects, discs);
    CHECK(objects[0].value == within(3, 0.15));
}

TEST_CASE("noise alone gives no object, even from a start that shows some") {
    for (const char* seed : {"data.seed=1", "data.seed=2", "data.seed=3"}) CHECK(curvesFound({seed}).empty());
    CHECK(curvesFound({startOf({{0, 0, 0.2, 0.5}, {0.5, 0.3, 0.2, 2}})}).empty());
    const std::string methods =
        R"(methods=[{"algorithm": "one-step", "regularizer": {"type": "laplacian", "weight": 1}},
                                            {"algorithm": "curves", "start": "one-step"}])";
    CHECK(pipeline(curveTank, {methods}).run().methods.back().objects.empty());
}

TEST_CASE("one curve round two objects splits, and two curves in one object merge") {
    const std::vector<Disc> pair{{0.55, 0.33, 0.2, 0.001}, {0.55, -0.33, 0.2, 0.001}};
    std::vector<Disc> bridged = pair;
    bridged.push_back({0.55, 0, 0.18, 0.001});
    CHECK(curvesFound({truthOf(pair), plastic, startOf(bridged), "methods.0.algorithm.moves=0"}).size() == 1);
    checkFound(curvesFound({truthOf(pair), plastic, startOf(bridged), "methods.0.algorithm.moves=1"}), pair);

    const std::string bar =
        R"(truth.inclusions=[{"shape": "box", "min": [0.35, -0.5], "max": [0.65, 0.5], "material": "air"}])";
    const std::vector<Object> merged = curvesFound({bar, plastic, startOf(pair), "methods.0.algorithm.moves=1"});
    REQUIRE(merged.size() == 1);
    CHECK(merged[0].size == within(0.3, 0.2));
}

TEST_CASE("the curves' derivative leads to the same outline as finite differences") {
    const auto outline = [](const char* sensitivity) {
        return curvesFound({truthOf({{0.3, 0.3, 0.2, 0.2}}), startOf({{0.25, 0.2, 0.17, 0.3}}),
                            "methods.0.algorithm.moves=0", "methods.0.algorithm.iterations=2",
                            std::string("methods.0.sensitivity=") + sensitivity})
            .at(0)
            .outlines.at(0);
    };
    CHECK(relativeError(outline("adjoint"), outline("finite-difference")) < 1e-3);
}

TEST_CASE("curves find a rod in a capacitance sensor, whose air allows nothing lower") {
    const std::vector<Disc> rod{{0.015, -0.01, 0.012, 3}};
    const Results results =
        config(
            "ect.json",
            {R"(methods=[{"algorithm": {"type": "curves", "higher": {"value": 3}}}])", "mesh.size=0.005",
             "mesh.edge_size=0.002",
             R"(truth.inclusions=[{"shape": "circle", "center": [0.015, -0.01], "radius": 0.012, "material": {"permittivity": 3}}])"})
            .run();
    checkFound(results.methods[0].objects, rod);
}

TEST_CASE("a double well brings an image under total variation closer to an object of full contrast") {
    const Results results = pipeline(curveTank, {truthOf({{-0.35, 0.2, 0.25, 0.05}}), R"(methods=[
        {"name": "tv", "algorithm": "gauss-newton", "parametrization": "contrast", "regularizer": "tv"},
        {"name": "well", "algorithm": "gauss-newton", "parametrization": "contrast", "start": "tv",
         "regularizer": {"type": "sum", "terms": ["tv", {"type": "double-well", "level": 0.9, "weight": 10}]}}])",
                                                 "model.drift=false"})
                                .run();
    CHECK(numberIn(results.methods[1].metrics, "correlation") > numberIn(results.methods[0].metrics, "correlation"));
    CHECK(results.methods[1].chi2 < 1.1);
}

TEST_CASE("curves refuse what they cannot use") {
    CHECK_CONTAINS(checkError(curveTank, {"methods.0.regularizer=tv"}), "takes no regularizer");
    CHECK_CONTAINS(checkError(curveTank, {"methods.0.algorithm.lower.value=2"}),
                   "must be lower than the background, 1.");
    CHECK_CONTAINS(checkError(curveTank, {"methods.0.algorithm.lower.value=-1"}), "is bounded by 0 and inf");
    CHECK_CONTAINS(checkError(curveTank, {"methods.0.algorithm.spacing=1e-9"}), "must be at least 0.001 m");
}

TEST_CASE("the Kuopio methods find every mapped object of the KIT4 tank, and no other" * doctest::test_suite("full") *
          doctest::skip(!exists(sharedPath("data")))) {
    constexpr double radius = 0.14;
    std::map<std::string, std::vector<std::pair<Label, Eigen::Vector2d>>> cases;
    std::string table = readText(sharedPath("data/kit4/targets_approx.csv"));
    std::ranges::replace(table, ',', ' ');
    std::istringstream rows(table.substr(table.find('\n')));
    std::string name;
    std::string material;
    for (double x = 0, y = 0, size = 0; rows >> name >> material >> x >> y >> size;)
        cases[name].emplace_back(material == "metal" ? Label::Higher : Label::Lower, Eigen::Vector2d(x, y));
    REQUIRE(cases.size() == 13);

    const std::string folder = sharedPath("data/kit4/datamat_").string();
    double worst = 0;
    for (const auto& [frame, targets] : cases) {
        CAPTURE(frame);
        const std::vector<Object> objects =
            config("kit4-objects.json", {"truth=null", fmt::format("data.file={}{}.mat", folder, frame),
                                         "data.reference=" + folder + "1_0.mat"})
                .run()
                .methods.back()
                .objects;
        REQUIRE(objects.size() == targets.size());
        for (const auto& [label, place] : targets) {
            double nearest = 2;
            for (const Object& object : objects) {
                if (object.label == label) nearest = std::min(nearest, (object.centre / radius - place).norm());
            }
            CHECK(nearest < 0.15);
            worst = std::max(worst, nearest);
        }
    }
    MESSAGE("the worst centre is off by ", worst, " of the radius");
}

} // namespace
} // namespace lenz::test
