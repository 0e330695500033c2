#include "support/harness.hpp"
#include "support/meshes.hpp"

#include <lenz/sdk/objects.hpp>
#include <lenz/sdk/outline.hpp>

#include <numbers>

namespace lenz::test {
namespace {

Field unitField(int dimension, int refinements) {
    return cellField(std::make_shared<Mesh>(unitCube(dimension, refinements)));
}

TEST_CASE("a plane cuts off its exact volume and area from a square and a cube") {
    // Below x + y + z = c lie (c³ − 3 (c − 1)³) / 6, and the area is √3 times the derivative of that.
    const double c = 1.37;
    for (const auto& [dimension, volume, area] :
         {std::tuple(2, 1 - (2 - c) * (2 - c) / 2, std::numbers::sqrt2 * (2 - c)),
          {3, (std::pow(c, 3) - 3 * std::pow(c - 1, 3)) / 6,
           std::numbers::sqrt3 * (c * c - 3 * (c - 1) * (c - 1)) / 2}}) {
        const Simplices simplices(unitField(dimension, 1));
        const Vector levels = simplices.nodes.colwise().sum().array() - c;
        CHECK(insideFractions(simplices, levels).dot(simplices.sizes) == within(volume, 1e-12));
        double sum = 0;
        for (const Facet& facet : zeroLevel(simplices, levels)) sum += measure(facet.corners);
        CHECK(sum == within(area, 1e-12));
    }
}

TEST_CASE("a level function gives a ring two outlines, and the disc in it one") {
    const Simplices simplices(unitField(2, 6));
    const Eigen::Vector2d centre(0.52, 0.47);
    const Eigen::ArrayXd radii = (simplices.nodes.colwise() - centre).colwise().norm();
    std::vector<Object> objects =
        objectsOf(simplices, ((radii - 0.35).abs() - 0.05).min(radii - 0.2), Label::Higher, 3);
    REQUIRE(objects.size() == 2);
    std::ranges::sort(objects, {}, &Object::size);
    CHECK(std::abs(objects[0].size / (std::numbers::pi * 0.04) - 1) < 0.003);
    CHECK(std::abs(objects[1].size / (std::numbers::pi * 0.07) - 1) < 0.003);
    CHECK((objects[1].centre - centre).norm() < 1e-4);
    CHECK(objects[0].outlines.size() == 1);
    const std::vector<double> edges = crossings(objects[1].outlines, centre.y());
    REQUIRE(edges.size() == 4);
    CHECK((Eigen::Vector4d(edges.data()) - Eigen::Vector4d(0.12, 0.22, 0.82, 0.92)).norm() < 1e-3);
}

TEST_CASE("labels give an object for each connected part, with its size, centre and mean value") {
    for (const int dimension : {2, 3}) {
        const Field field = unitField(dimension, 2);
        std::vector<Label> labels;
        for (const double x : field.points.row(0))
            labels.push_back(std::array{Label::Lower, Label::Higher, Label::Background, Label::Lower}.at(4 * x));
        std::vector<Object> objects = objectsOf(field, labels, 10 * field.points.row(0));
        REQUIRE(objects.size() == 3);
        std::ranges::sort(objects, {}, &Object::value);
        CHECK(objects[1].label == Label::Higher);
        CHECK(objects[1].value == doctest::Approx(3.75));
        CHECK(objects[2].size == doctest::Approx(0.25));
        CHECK(objects[2].centre[0] == doctest::Approx(0.875));
        REQUIRE(objects[2].outlines.size() == (dimension == 2 ? 1 : 0));
        if (dimension == 2) CHECK(signedArea(objects[2].outlines[0]) == doctest::Approx(0.25));
    }
}

} // namespace
} // namespace lenz::test
