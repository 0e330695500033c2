#include "support/harness.hpp"

#include <lenz/metric.hpp>
#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

namespace lenz::test {
namespace {

using Image = std::function<double(double x, double y)>;

/// An image on a background of 1, over the square from −1 to 1.
State painted(int cells, const Image& image) {
    const std::string grid =
        fmt::format(R"({{"type": "grid", "min": [-1, -1], "max": [1, 1], "cells": [{0}, {0}]}})", cells);
    const auto source =
        registry().create<MeshSource>(registry().parse(grid, option::component("", "", MeshSource::kind)));
    const auto field = std::make_shared<Field>(cellField(std::make_shared<Mesh>(source->mesh({}))));
    State state{.parameters = Vector(field->weights.size())};
    state.layout.add({.name = "value", .start = Vector::Ones(field->weights.size()), .field = field});
    for (Index i = 0; i < state.parameters.size(); ++i)
        state.parameters[i] = 1 + image(field->points(0, i), field->points(1, i));
    return state;
}

Image rectangle(double left, double right, double bottom, double top, double value) {
    return [=](double x, double y) { return x > left && x < right && y > bottom && y < top ? value : 0; };
}

TEST_CASE("the scores of a shifted square are those of geometry, on any mesh") {
    const State truth = painted(20, rectangle(0.1, 0.5, -0.2, 0.2, -0.5));
    const Image shifted = rectangle(0.2, 0.6, -0.2, 0.2, -0.25);
    const Image ring = rectangle(-0.8, -0.4, 0, 0.2, 0.05);
    for (const int cells : {20, 80}) {
        const State result = painted(cells, [&](double x, double y) { return shifted(x, y) + ring(x, y); });
        const Quantities scores = registry().createNamed<Metric>("objects")->score(result, truth);
        CHECK(numberIn(scores, "overlap") == within(3.0 / 5, 1e-9));
        CHECK(numberIn(scores, "size_ratio") == within(1, 1e-9));
        CHECK(numberIn(scores, "position_error") == within(0.1, 1e-9));
        CHECK(numberIn(scores, "amplitude") == within((0.25 * 0.16 - 0.05 * 0.08) / (0.5 * 0.16), 1e-9));
        CHECK(numberIn(scores, "radial_error") == within(-0.1, 1e-9));
        CHECK(numberIn(scores, "resolution") == within(0.2, 1e-9));
        // A square has 9.05% of its area outside the circle that is as large.
        CHECK(numberIn(scores, "deformation") == within(0.0905, 0.1));
        CHECK(numberIn(scores, "ringing") == within(0.05 * 0.08 / (0.25 * 0.16 * (1 - 0.0905)), 0.02));
    }
}

TEST_CASE("each of several objects is matched with what lies near it and has its sign") {
    const auto three = [](double shift) {
        return [=](double x, double y) {
            return rectangle(-0.8, -0.6, 0, 0.4, 2)(x - shift, y) + rectangle(0.4, 0.6, 0, 0.4, 2)(x + shift, y) +
                   rectangle(0, 0.2, -0.8, -0.4, -0.5)(x, y);
        };
    };
    const Quantities scores =
        registry().createNamed<Metric>("objects")->score(painted(20, three(0.1)), painted(40, three(0)));
    CHECK(numberIn(scores, "position_error") == within(0.2 / 3, 1e-9));
    CHECK(numberIn(scores, "overlap") == within(0.5, 1e-9));
    CHECK(std::ranges::count(scores, "ringing", &Quantity::name) == 0);
}

} // namespace
} // namespace lenz::test
