#include "ert_surveys.hpp"

#include <numbers>

namespace lenz::test {
namespace {

using Position = Eigen::Vector3d;
using Potential = std::function<double(const Position& source, const Position& sensor)>;
constexpr double fourPi = 4 * std::numbers::pi;

/// The worst relative error of a simulated survey, against the exact potential of 1 A.
double worstError(const Places& places, const Quadrupoles& quadrupoles, const Potential& potential,
                  const Settings& settings = {}) {
    const Scratch scratch;
    const ComplexVector found = surveyPipeline(scratch, places, quadrupoles, settings).simulate().data.values;
    const auto between = [&](int source, int sensor) {
        const auto at = [&](int number) {
            const std::vector<double>& place = places[number - 1];
            return Position(place[0], place.size() == 3 ? place[1] : 0, place.back());
        };
        return source == 0 || sensor == 0 ? 0 : potential(at(source), at(sensor));
    };
    REQUIRE(found.allFinite());
    double worst = 0;
    for (Index i = 0; const auto& [a, b, m, n] : quadrupoles) {
        const double wanted = between(a, m) - between(b, m) - between(a, n) + between(b, n);
        worst = std::max(worst, std::abs(found[i++] / wanted - 1.0));
    }
    MESSAGE("worst error: ", 100 * worst, "%");
    return worst;
}

double halfSpace(const Position& source, const Position& sensor) {
    return (1 / (sensor - source).norm() + 1 / (sensor - source.cwiseProduct(Position(1, 1, -1))).norm()) / fourPi;
}

Places lineOf(int count, double spacing) {
    Places places;
    for (int i = 0; i < count; ++i) places.push_back({spacing * i, 0});
    return places;
}

Places gridOf(int columns, int rows, const std::function<double(double)>& height) {
    Places places;
    for (int i = 0; i < columns * rows; ++i) {
        const int row = i / columns;
        const double x = i % columns - (columns - 1) / 2.0;
        places.push_back({x, 1.0 * row, height(x)});
    }
    return places;
}

TEST_CASE("a line on uniform ground gives the exact resistances, with electrodes at infinity too") {
    Quadrupoles quadrupoles = dipoleDipole(20, 12);
    for (int m = 2; m < 20; m += 3) quadrupoles.insert(quadrupoles.end(), {{1, 0, m, 0}, {1, 0, m, m + 1}});
    CHECK(worstError(lineOf(20, 2.5), quadrupoles, halfSpace) < 0.003);
}

TEST_CASE("a line may run in any direction, at map coordinates, and have a remote electrode") {
    Places places;
    for (const double along : {0, 1, 2, 3, 4, 5, 6, 7, -400})
        places.push_back({5e5 + 0.6 * along, 6e6 - 0.8 * along, 0});
    const Quadrupoles quadrupoles{{1, 9, 2, 3}, {1, 9, 7, 8}, {4, 9, 5, 0}, {2, 1, 7, 8}};
    CHECK(worstError(places, quadrupoles, halfSpace) < 0.003);
    const Scratch scratch;
    const Field image =
        *surveyPipeline(scratch, places, quadrupoles).forwardModel().first->parameters().blocks()[0].field;
    CHECK(image.points.rows() == 2);
    CHECK(image.points.row(0).maxCoeff() - image.points.row(0).minCoeff() < 15);
}

TEST_CASE("boreholes see the mirror image of the source, in 2.5D and in 3D") {
    Places places;
    for (const double x : {0, 3}) {
        for (int i = 1; i <= 5; ++i) places.push_back({x, -1.0 * i});
    }
    const Quadrupoles quadrupoles{{1, 6, 2, 7},  {5, 10, 4, 9}, {1, 2, 3, 4},
                                  {1, 0, 10, 0}, {2, 9, 5, 6},  {1, 5, 6, 10}};
    CHECK(worstError(places, quadrupoles, halfSpace) < 0.003);
    CHECK(worstError(places, quadrupoles, halfSpace, {"mesh.dimension=3"}) < 0.01);
}

TEST_CASE("a grid on two layers agrees with the series of images") {
    const auto layers = [](const Position& source, const Position& sensor) {
        constexpr double reflection = (1 - 5.0) / (1 + 5.0);
        double sum = 1 / (sensor - source).norm();
        for (int i = 1; i < 100; ++i)
            sum += 2 * std::pow(reflection, i) / std::hypot((sensor - source).norm(), 3.0 * i);
        return 2 * sum / fourPi;
    };
    Quadrupoles quadrupoles = dipoleDipole(6, 3);
    quadrupoles.insert(quadrupoles.end(), {{1, 7, 6, 12}, {1, 18, 8, 11}, {1, 0, 18, 0}, {3, 0, 9, 15}});
    CHECK(worstError(gridOf(6, 3, [](double) { return 0; }), quadrupoles, layers,
                     {R"(truth.inclusions=[{"shape": "box", "min": [-1e6, -1e6, -1e6], "max": [1e6, 1e6, -1.5],
                                            "material": {"conductivity": 5}}])"}) < 0.01);
}

TEST_CASE("the coarse cells of a very large survey, split around the electrodes, err by under 6%") {
    CHECK(worstError(gridOf(8, 4, [](double) { return 0; }), dipoleDipole(8, 4), halfSpace,
                     {"mesh.edge_size=1", "mesh.size=1.9", "mesh.growth=0.7"}) < 0.06);
}

TEST_CASE("anisotropic ground stretches the distances") {
    const auto stretched = [](const Position& conductivities) {
        return [=](const Position& source, const Position& sensor) {
            const Position scale = conductivities.cwiseSqrt().cwiseInverse();
            return halfSpace(source.cwiseProduct(scale), sensor.cwiseProduct(scale)) * scale.prod();
        };
    };
    const Places places{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, -1}, {5, -2}, {5, -3}};
    CHECK(worstError(places, {{2, 1, 3, 4}, {1, 0, 8, 0}, {6, 0, 7, 8}, {1, 8, 2, 7}}, stretched({4, 4, 1}),
                     {"model.materials.domain.conductivity=[4, 1]"}) < 0.003);
    CHECK(worstError(gridOf(4, 3, [](double) { return 0; }), {{2, 1, 3, 4}, {1, 0, 5, 9}, {1, 0, 12, 0}},
                     stretched({1, 2, 3}), {"model.materials.domain.conductivity=[1, 2, 3]"}) < 0.01);
}

TEST_CASE("on a right-angled ridge a source has three images") {
    const auto ridge = [](const Position& source, const Position& sensor) {
        const auto [x, y, z] = std::tuple(source.x(), source.y(), source.z());
        double sum = 0;
        for (const Position& image : {source, Position(z, y, x), Position(-z, y, -x), Position(-x, y, -z)})
            sum += 1 / (sensor - image).norm();
        return sum / fourPi;
    };
    Places places = lineOf(11, 1);
    for (auto& place : places) place = {place[0] - 5, -std::abs(place[0] - 5)};
    CHECK(worstError(places, dipoleDipole(11, 4), ridge, {"mesh.surface=[[-300, -300], [0, 0], [300, -300]]"}) < 0.003);
}

TEST_CASE("a grid on a slope gives the resistances of a tilted half space") {
    std::vector<std::string> surface;
    for (int x = -12; x <= 12; x += 2) {
        for (int y = -11; y <= 13; y += 2) surface.push_back(fmt::format("[{}, {}, {}]", x, y, 0.5 * x));
    }
    const auto slope = [](const Position& source, const Position& sensor) {
        return 2 / (sensor - source).norm() / fourPi;
    };
    CHECK(worstError(gridOf(5, 3, [](double x) { return 0.5 * x; }),
                     {{2, 1, 3, 4}, {1, 4, 2, 3}, {1, 6, 2, 7}, {7, 6, 9, 10}}, slope,
                     {fmt::format("mesh.surface=[{}]", fmt::join(surface, ", "))}) < 0.01);
}

TEST_CASE("the ground's Jacobian agrees with finite differences, padding and far boundary included") {
    const Scratch scratch;
    Quadrupoles rich = dipoleDipole(8, 2);
    rich.insert(rich.end(), {{1, 0, 3, 0}, {1, 8, 2, 5}, {2, 7, 4, 6}, {1, 0, 4, 7}});
    const std::string lens =
        R"(truth.inclusions=[{"shape": "box", "min": [3, -9], "max": [50, -3], "material": {"conductivity": 3}}])";
    const std::vector<Settings> variants{{lens},
                                         {lens, "model.image=resistivity", "model.output=apparent-resistivity"},
                                         {lens, R"(model.materials.domain.conductivity={"re": 1, "im": 0.2})"},
                                         {"mesh.dimension=3", "model.order=1"}};
    for (Settings settings : variants) {
        CAPTURE(settings.back());
        settings.insert(settings.end(), {"mesh.edge_size=1", "mesh.size=2", "mesh.growth=1"});
        const auto [model, truth] = surveyPipeline(scratch, lineOf(8, 1), rich, settings).forwardModel();
        CHECK(derivativeError(*model, truth, 3e-4) < 1e-6);
    }
}

TEST_CASE("an electrode just above the ground moves onto it, and one well above is refused") {
    const Scratch scratch;
    Places places = lineOf(5, 2);
    places[2][1] = 0.1;
    const Results moved = surveyPipeline(scratch, places, {{1, 4, 2, 3}}, {"mesh.surface=0"}).simulate();
    CHECK(moved.data.values(0).real() == within(1 / fourPi, 0.003));
    CHECK_CONTAINS(moved.warnings.at(0), "electrode 3 the farthest, by 0.1 m");
    places[2][1] = 1;
    CHECK_CONTAINS(
        inputError([&] { std::ignore = surveyPipeline(scratch, places, {{1, 4, 2, 3}}, {"mesh.surface=0"}).check(); }),
        "electrode 3, at (4, 1), lies 1 m outside the mesh");
}

TEST_CASE("a survey that cannot be modelled is refused with its cause") {
    const Scratch scratch;
    const auto error = [&](const Places& places, const Quadrupoles& quadrupoles, const Settings& settings = {}) {
        return inputError([&] { std::ignore = surveyPipeline(scratch, places, quadrupoles, settings).check(); });
    };
    const Places line = lineOf(4, 1);
    CHECK_CONTAINS(checkError(uniformGround), "needs the electrodes' positions");
    CHECK_CONTAINS(error(line, {{1, 2, 2, 3}}), "line 9, column m: electrode 2 measures at a point that is driven");
    CHECK_CONTAINS(error({{0, 0}, {1, 0}, {2, 0}, {0, 0}}, {{1, 2, 3, 4}}),
                   "column n: electrode 4 measures at a point");
    CHECK_CONTAINS(error(line, {{0, 0, 2, 3}}), "enters and leaves by the same electrode");
    CHECK_CONTAINS(error(line, {{1, 3, 2, 0}}, {"model.output=apparent-resistivity"}),
                   "the quadrupole 1,3,2,0 has none");
    CHECK_CONTAINS(error(line, {{1, 4, 2, 3}}, {"model.depth=1"}), "a section of the ground is endless");
    CHECK_CONTAINS(error(line, {{1, 4, 2, 3}}, {"model.materials=null"}), "model.materials: is required, unless");
    CHECK_CONTAINS(error({{0, 0}, {0, 0}}, {{1, 0, 2, 0}}), "all electrodes are at the same place");
    CHECK_CONTAINS(error(gridOf(3, 3, [](double) { return 0; }), {{1, 4, 2, 3}}, {"mesh.dimension=2"}),
                   "do not lie in a vertical plane");
}

} // namespace
} // namespace lenz::test
