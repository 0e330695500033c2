#include "support/harness.hpp"

#include <lenz/parametrization.hpp>
#include <lenz/sdk/cells.hpp>

namespace lenz::test {
namespace {

/// The value 3 on 10 by 20 unit squares, bounded below by 1.
Block gridBlock() {
    const Options grid = registry().parse(R"({"type": "grid", "min": [5, -10], "max": [15, 10], "cells": [10, 20]})",
                                          option::component("mesh", "", MeshSource::kind));
    const auto mesh = std::make_shared<Mesh>(registry().create<MeshSource>(grid)->mesh({}));
    return {.name = "level",
            .start = Vector::Constant(200, 3),
            .lower = Vector::Ones(200),
            .upper = Vector::Constant(200, 9),
            .field = std::make_shared<Field>(cellField(mesh))};
}

std::shared_ptr<Parametrization> boxOn(const Block& block, const std::string& options) {
    const Options choice = registry().parse(R"({"type": "box")" + options + "}",
                                            option::component("parametrization", "", Parametrization::kind));
    return registry().create<Parametrization>(choice, {registry(), block});
}

/// Each is the box's options, then unknowns at which it covers 3.5 by 4.4 squares.
const std::vector<std::pair<std::string, Vector>> placedBoxes{{"", Vector{{0.12, 0.47, 0.31, 0.53}}},
                                                              {R"(, "anchor": "x")", Vector{{0.35, 0.31, 0.53}}},
                                                              {R"(, "anchor": "x")", Vector{{-0.35, 0.31, 0.53}}},
                                                              {R"(, "anchor": "y")", Vector{{0.12, 0.47, -0.22}}}};

} // namespace

TEST_CASE("a box takes exactly its area from the background, with an exact derivative") {
    for (const auto& [options, unknowns] : placedBoxes) {
        const auto box = boxOn(gridBlock(), options);
        CHECK(box->values(unknowns).sum() == doctest::Approx(600 - 2 * 3.5 * 4.4));
        CHECK(box->values(box->unknowns().start) == Vector::Constant(200, 3));
        const Vector step = 1e-4 * Vector::LinSpaced(unknowns.size(), 1, 2);
        const Vector difference = (box->values(unknowns + step) - box->values(unknowns - step)) / 2;
        CHECK(relativeError(Vector(box->derivative(unknowns) * step), difference) < 1e-9);
    }
}

TEST_CASE("a box is found again from its values, despite a weaker anomaly elsewhere") {
    for (const auto& [options, unknowns] : placedBoxes) {
        const auto box = boxOn(gridBlock(), options + R"(, "value": 7)");
        Vector values = box->values(unknowns);
        values.head(3).array() += 2;
        CHECK((box->fit(values) - unknowns).cwiseAbs().maxCoeff() < 0.02);
    }
}

TEST_CASE("a box refuses crossed edges and plain values") {
    CHECK_THROWS_AS(std::ignore = boxOn(gridBlock(), "")->values(Vector{{0.5, 0.4, 0, 1}}), Infeasible);
    Block plain = gridBlock();
    plain.field = nullptr;
    CHECK_CONTAINS(inputError([&] { boxOn(plain, ""); }), "needs a field on rectangles");
}

} // namespace lenz::test
