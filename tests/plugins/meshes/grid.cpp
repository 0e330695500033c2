#include "support/harness.hpp"

#include <lenz/sdk/cells.hpp>

namespace lenz::test {
namespace {

Mesh gridMesh(const std::string& corners, const MeshContext& context = {}) {
    const Options choice = registry().parse(R"({"type": "grid", "cells": [2, 3], )" + corners + "}",
                                            option::component("mesh", "", MeshSource::kind));
    return registry().create<MeshSource>(choice, context)->mesh({});
}

} // namespace

TEST_CASE("a grid has equal cells with anticlockwise corners, numbered along the second axis first") {
    const Mesh mesh = gridMesh(R"("min": [1, 0], "max": [2, 6])");
    REQUIRE(mesh.cellCount() == 6);
    CHECK(Matrix(cellCorners(mesh, 1)) == Matrix{{1, 1.5, 1.5, 1}, {2, 2, 4, 4}});
    CHECK(cellField(std::make_shared<Mesh>(mesh)).links.size() == 7);
    CHECK_CONTAINS(inputError([] { gridMesh(R"("min": [1, 0], "max": [1, 6])"); }), "must exceed \"min\"");
}

TEST_CASE("a grid for simulation is finer, follows boxes and has no slivers") {
    // The second box overlaps the first and overshoots the grid, and one of its edges misses the first's by round-off.
    const Options boxes = registry().parse(R"([
        {"shape": "box", "min": [1.123, 0.77], "max": [1.5001, 3.1], "material": "air"},
        {"shape": "box", "min": [1.4, 0.7700000001], "max": [9, 1.77], "material": "air"}])",
                                           option::any("inclusions", ""));
    const Mesh mesh = gridMesh(R"("min": [1, 0], "max": [2, 6])", {.simulation = true, .inclusions = boxes});
    const Vector areas = cellField(std::make_shared<Mesh>(mesh)).weights;
    Vector totals = Vector::Zero(3);
    for (Index cell = 0; cell < areas.size(); ++cell) totals[mesh.inclusions.at(cell) + 1] += areas[cell];
    CHECK(totals[1] == within(0.3771 * 2.33 - 0.1001, 1e-9));
    CHECK(totals[2] == within(0.6, 1e-9));
    CHECK(totals.sum() == doctest::Approx(6));
    CHECK(areas.maxCoeff() < 0.25);
    CHECK(areas.minCoeff() > areas.mean() / 16);
}

} // namespace lenz::test
