#include "support/harness.hpp"

#include <lenz/regularizer.hpp>
#include <lenz/sdk/locator.hpp>
#include <lenz/solver.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::test {
namespace {

/// A field on the unit disc. The inclusion, a circle of radius ½, is meshed.
Block discBlock(double size, bool inclusion = false) {
    const Options inclusions = registry().parse(
        R"([{"shape": "circle", "center": [0.1, 0], "radius": 0.5, "material": "air"}])", option::any("", ""));
    const auto source = registry().create<MeshSource>(
        registry().parse(fmt::format(R"({{"type": "disc", "radius": 1, "size": {}}})", size),
                         option::component("", "", "mesh")),
        {.inclusions = inclusion ? inclusions : Options()});
    const auto field = std::make_shared<Field>(cellField(std::make_shared<Mesh>(source->mesh({}))));
    return {.start = Vector::Zero(field->weights.size()), .field = field};
}

Penalty penaltyOf(const std::string& json, const Block& block, const Vector& values) {
    // As if the sensitivity per area were 2 + x.
    const auto sensitivities = [&]() -> Vector {
        return block.field->weights.array() * (2 + block.field->points.row(0).transpose().array());
    };
    return registry()
        .create<Regularizer>(registry().parse(json, option::component("", "", "regularizer")),
                             {registry(), block, sensitivities})
        ->evaluate(values);
}

TEST_CASE("the squared Laplacian of a cosine on a square is its integral, and a constant costs nothing") {
    const auto source = registry().create<MeshSource>(registry().parse(
        R"({"type": "grid", "min": [0, 0], "max": [2, 2], "cells": [40, 30]})", option::component("", "", "mesh")));
    const auto field = std::make_shared<Field>(cellField(std::make_shared<Mesh>(source->mesh({}))));
    const Block block{.start = Vector::Zero(1200), .field = field};
    const Vector wave = 3 + (std::numbers::pi * field->points.row(0).array()).cos();
    CHECK(penaltyOf(R"({"type": "laplacian", "order": 2})", block, wave).value ==
          within(4 * std::pow(std::numbers::pi, 4), 0.01));
}

TEST_CASE("each penalty is its integral, on a coarse mesh and a fine one") {
    for (const double size : {0.08, 0.04}) {
        const Block block = discBlock(size);
        const Vector x = block.field->points.row(0);
        const auto near = [](double value) { return within(value, 0.04); };
        CHECK(penaltyOf(R"("tikhonov")", block, x).value == near(1.0 / 8));
        CHECK(penaltyOf(R"("laplacian")", block, x).value == near(std::numbers::pi / 2));
        CHECK(penaltyOf(R"({"type": "noser", "exponent": 1})", block, x).value == near((1 + 1.0 / 8) / 4.25 / 2));
        CHECK(penaltyOf(R"({"type": "tv", "smoothing": 1e-6})", block, x).value == near(std::sqrt(std::numbers::pi)));
    }
}

TEST_CASE("total variation is the jump times the outline's length, not its square") {
    const Block block = discBlock(0.1, true);
    const std::vector<int>& inclusions = block.field->mesh->inclusions;
    const Vector inside = Eigen::VectorXi::Map(inclusions.data(), block.size()).cast<double>().array() + 1;
    const auto variation = [&](const char* isotropic, double jump) {
        return penaltyOf(fmt::format(R"({{"type": "tv", "smoothing": 1e-9, "isotropic": {}}})", isotropic), block,
                         jump * inside)
            .value;
    };
    CHECK(variation("false", 3) == within(3 * std::sqrt(std::numbers::pi), 1e-3));
    CHECK(variation("true", 3) == doctest::Approx(3 * variation("true", 1)));
}

TEST_CASE("the double well costs nothing at the background or a full contrast, and most halfway") {
    const Block block = discBlock(0.2);
    const auto at = [&](double value) {
        return penaltyOf(R"({"type": "double-well", "level": 2, "smoothing": 1e-9})", block,
                         Vector::Constant(block.size(), value))
            .value;
    };
    for (const double well : {-2, 0, 2}) CHECK(at(well) == doctest::Approx(0));
    for (const double halfway : {-1, 1}) CHECK(at(halfway) == doctest::Approx(0.5));
    CHECK(at(3) == doctest::Approx(1.5));
}

TEST_CASE("each gradient is the derivative of its value") {
    const Block block = discBlock(0.2);
    const Vector values = (7 * block.field->points.row(0)).array().sin() * block.field->points.row(1).array();
    const Vector direction = (3 * block.field->points.row(1)).array().exp() * block.field->points.row(0).array().sin();
    for (const char* json :
         {R"("tikhonov")", R"("laplacian")", R"("noser")", R"("matern")", R"({"type": "matern", "order": 3})",
          R"("tv")", R"({"type": "tv", "isotropic": false, "sparsity": 2})",
          R"({"type": "double-well", "level": 0.5})"}) {
        CAPTURE(std::string(json));
        const double slope = (penaltyOf(json, block, values + 1e-7 * direction).value -
                              penaltyOf(json, block, values - 1e-7 * direction).value) /
                             2e-7;
        CHECK(penaltyOf(json, block, values).gradient.dot(direction) == within(slope, 1e-6));
    }
}

TEST_CASE("the inverse of the Matérn curvature is the Matérn covariance") {
    const Block block = discBlock(0.03);
    const SparseMatrix precision = penaltyOf(R"({"type": "matern", "length": 0.2})", block, block.start).curvature;
    const Locator locator(*block.field);
    const int centre = locator.sampleAt(Point::Zero(2));
    const Vector covariance =
        registry().create<LinearSolver<double>>({})->factorize(precision)->solve(Vector::Unit(block.size(), centre));
    CHECK(std::abs(covariance[centre] - 1) < 0.03);
    for (const double x : {0.1, 0.2, 0.4}) {
        const int sample = locator.sampleAt(Eigen::Vector2d(x, 0));
        const double distance =
            std::numbers::sqrt2 / 0.2 * (block.field->points.col(sample) - block.field->points.col(centre)).norm();
        CHECK(std::abs(covariance[sample] - distance * std::cyl_bessel_k(1, distance)) < 0.02);
    }
}

} // namespace
} // namespace lenz::test
