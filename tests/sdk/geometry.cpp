#include "support/harness.hpp"
#include "support/meshes.hpp"

#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/shape.hpp>
#include <lenz/sdk/survey.hpp>

#include <numbers>

namespace lenz::test {
namespace {

double volumeInside(const Shape& shape, int dimension) {
    const Mesh mesh = unitCube(dimension, 2);
    double volume = 0;
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        volume += measure(cellCorners(mesh, cell)) * volumeFraction(shape, cellCorners(mesh, cell));
    }
    return volume;
}

TEST_CASE("refinement keeps the volume and the boundaries, and leaves no gaps") {
    for (const int dimension : {2, 3}) {
        const Mesh mesh = unitCube(dimension, 2);
        CHECK(cellField(std::make_shared<Mesh>(mesh)).weights.sum() == doctest::Approx(1));
        double surface = 0;
        for (const Face& face : faces(mesh)) surface += face.second < 0 ? measure(faceCorners(mesh, face)) : 0;
        CHECK(surface == doctest::Approx(2 * dimension));
        double electrode = 0;
        for (const auto& face : mesh.boundaries.at("electrode2").colwise())
            electrode += measure(mesh.nodes(Eigen::all, face));
        CHECK(electrode == doctest::Approx(1));
    }
}

TEST_CASE("volume fractions add up to a shape's volume") {
    using Eigen::Vector2d;
    using Eigen::Vector3d;
    constexpr double pi = std::numbers::pi;
    CHECK(volumeInside(Ball{Vector2d(0.43, 0.52), 0.3}, 2) == within(pi * 0.09, 1e-3));
    CHECK(volumeInside(Box{Vector2d(0.13, -1), Vector2d(0.61, 0.37)}, 2) == within(0.48 * 0.37, 2e-3));
    CHECK(volumeInside(Polygon{Matrix{{0.1, 0.9, 0.5, 0.5}, {0.1, 0.1, 0.3, 0.9}}}, 2) == within(0.2, 2e-3));
    CHECK(volumeInside(Ball{Vector3d(0.43, 0.52, 0.5), 0.4}, 3) == within(4 * pi * 0.064 / 3, 1e-2));
    CHECK(volumeInside(Cylinder{Vector3d(0.43, 0.52, 0.5), 0.3, 0.7}, 3) == within(pi * 0.09 * 0.7, 2e-2));
}

TEST_CASE("a locator finds each cell by its centre, and nothing outside") {
    for (const int dimension : {2, 3}) {
        const Field field = cellField(std::make_shared<Mesh>(unitCube(dimension, 2)));
        const Locator locator(field);
        int found = 0;
        for (int i = 0; i < field.points.cols(); ++i) found += locator.sampleAt(field.points.col(i)) == i ? 1 : 0;
        CHECK(found == field.points.cols());
        CHECK(locator.sampleAt(Point::Constant(dimension, 1.01)) == -1);
    }
}

TEST_CASE("the nearest electrode is found among many as by trying all") {
    const Matrix positions = Matrix::Random(3, 300);
    const Vector found = spacings(positions);
    for (Index i = 0; i < positions.cols(); ++i) {
        Vector distances = (positions.colwise() - positions.col(i)).colwise().norm();
        distances[i] = 9;
        CHECK(found[i] == doctest::Approx(distances.minCoeff()));
    }
}

} // namespace
} // namespace lenz::test
