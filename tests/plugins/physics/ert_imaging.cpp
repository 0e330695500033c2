#include "ert_surveys.hpp"

#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/shape.hpp>

#include <algorithm>

namespace lenz::test {
namespace {

double meanWithin(const State& state, const Shape& shape) {
    const Field& field = *state.layout.blocks()[0].field;
    Vector weights = field.weights;
    for (Index i = 0; i < weights.size(); ++i) weights[i] *= signedDistance(shape, field.points.col(i)) < 0 ? 1 : 0;
    return weights.dot(state.layout.part(state.parameters, 0)) / weights.sum();
}

Polygon outlineOf(const Places& vertices) {
    Polygon polygon{Matrix(2, std::ssize(vertices))};
    for (Index i = 0; i < polygon.vertices.size(); ++i) polygon.vertices(i) = vertices[i / 2][i % 2];
    return polygon;
}

TEST_CASE("the field pipeline finds the hillside's clay and boulder, and says where it sees little") {
    const Results results = config("ert-field.json").run();
    const MethodResult& method = results.methods.at(0);
    CHECK(method.chi2 == within(1, 0.05));
    // The truth is 20 and 1000 Ω·m, in 100 Ω·m.
    CHECK(imageAt(method.state, {17, -1.2}) < 30);
    CHECK(imageAt(method.state, {40, 2}) > 200);
    CHECK(imageAt(method.state, {52, 5}) == within(100, 0.2));

    const Map& coverage = method.state.maps.at(0);
    const auto coverageAt = [&](double z) {
        return coverage.values[Locator(*coverage.field).sampleAt(Eigen::Vector2d(30, z))];
    };
    CHECK(coverage.fades);
    CHECK(coverageAt(3) > 5 * coverageAt(-4));
    CHECK(coverageAt(-4) > 5 * coverageAt(-14));
    CHECK(method.state.plots.size() == 3);
}

TEST_CASE("a pseudosection of uniform ground is uniform under topography, at Edwards's depths") {
    const Scratch scratch;
    const Places places{{0, 0}, {2, 0}, {4, 0}, {6, 0}, {8, 1}, {10, 2.5}, {12, 1}};
    const Results results = surveyPipeline(scratch, places, {{1, 4, 2, 3}, {2, 1, 3, 4}, {4, 7, 5, 6}},
                                           {"model.materials.domain.conductivity=0.04"})
                                .simulate();
    const Series points = truthOf(results).plots.at(0).series.at(0);
    CHECK(points.x[0] == 3);
    CHECK(points.y[0] == within(-0.519 * 2, 0.001));
    CHECK(points.y[1] == within(-0.416 * 2, 0.001));
    CHECK(points.shades[2] == doctest::Approx(25));
}

TEST_CASE("a survey's table takes its positions along, and a robust loss ignores its outliers") {
    const Scratch scratch;
    const Places places{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}, {6, 0}, {7, 0}, {8, 0}, {9, 0}};
    const Pipeline simulation = surveyPipeline(scratch, places, dipoleDipole(10, 4), {R"(output.writers=["csv"])"});
    Results spoilt = simulation.simulate();
    spoilt.data.values.topRows(3) *= 0.5;
    simulation.write(spoilt, scratch / "out");
    const auto level = [&](const std::string& loss) {
        const Results results =
            config("ert-field.json", {"data.file=" + scratch / "out/data.csv", "methods.0.loss=" + loss,
                                      "methods.0.regularizer=null", "methods.0.parametrization=uniform"})
                .run();
        return imageAt(results.methods.at(0).state, {4, -1});
    };
    CHECK(level("null") < 0.9);
    CHECK(level("huber") == within(1, 0.02));
}

TEST_CASE("the chest phantom shows its heart and both lungs, each within 25% of its conductivity" *
          doctest::skip(!exists(sharedPath("data")))) {
    const std::string file = sharedPath("data/eidors/rpi_act3/ACT2000r.txt");
    // The outlines are read from the phantom's photograph.
    const Polygon left = outlineOf({{-0.04, 0.102},
                                    {-0.012, 0.089},
                                    {-0.003, 0.056},
                                    {-0.017, 0.023},
                                    {-0.045, -0.005},
                                    {-0.059, -0.042},
                                    {-0.057, -0.084},
                                    {-0.073, -0.087},
                                    {-0.105, -0.061},
                                    {-0.127, -0.009},
                                    {-0.119, 0.047},
                                    {-0.087, 0.089}});
    const Polygon right = outlineOf({{0.039, 0.096},
                                     {0.072, 0.091},
                                     {0.109, 0.056},
                                     {0.137, 0},
                                     {0.13, -0.051},
                                     {0.1, -0.087},
                                     {0.079, -0.089},
                                     {0.074, -0.056},
                                     {0.064, -0.019},
                                     {0.039, 0.009},
                                     {0.011, 0.033},
                                     {0.009, 0.075}});
    const Ball heart{Eigen::Vector2d(0.005, -0.068), 0.047};
    const Results results = config("chest.json", {"data.file=" + file, "truth=null"}).run();
    for (const MethodResult& method : {results.methods.at(1), results.methods.at(2)}) {
        const State& image = method.state;
        const Eigen::Array3d means(meanWithin(image, left), meanWithin(image, right), meanWithin(image, heart));
        MESSAGE(fmt::format("{}: chi2 {:.2f}; {:.3f} S/m", method.name, method.chi2,
                            fmt::join(means.begin(), means.end(), ", ")));
        CHECK((means / Eigen::Array3d(0.24, 0.24, 0.75) - 1).abs().maxCoeff() < 0.25);
        CHECK(imageAt(image, {0.003, 0.05}) >
              1.15 * std::max(imageAt(image, {-0.07, 0.04}), imageAt(image, {0.07, 0.04})));
    }
}

TEST_CASE("every measured survey inverts to a chi2 of 3 or less" * doctest::test_suite("full") *
          doctest::skip(!exists(sharedPath("data")))) {
    const std::filesystem::path folder = sharedPath("data/ert_pygimli");
    int surveys = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.path().extension() == ".md") continue;
        const Results results = config("ert-field.json", {"data.file=" + entry.path().string()}).run();
        MESSAGE(entry.path().filename(), ": chi2 ", results.methods.at(0).chi2);
        CHECK(results.methods.at(0).chi2 <= 3);
        ++surveys;
    }
    CHECK(surveys > 3);
}

TEST_CASE("two rings of electrodes tell a high ball from a low one" * doctest::test_suite("full")) {
    const State image = config("ert-3d.json").run().methods.at(0).state;
    const auto contrast = [&](double x, double z) { return std::log(imageAt(image, {x, 0, z}) / 0.2); };
    CHECK(contrast(0.07, 0.2) < std::log(0.7));
    CHECK(contrast(-0.07, 0.1) > std::log(1.4));
    CHECK(contrast(0.07, 0.1) / contrast(0.07, 0.2) < 0.5);
    CHECK(contrast(-0.07, 0.2) / contrast(-0.07, 0.1) < 0.5);
}

} // namespace
} // namespace lenz::test
