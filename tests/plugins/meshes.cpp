#include "support/harness.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::test {
namespace {

Mesh meshFrom(const std::string& json, const std::string& inclusions = "[]") {
    return registry()
        .create<MeshSource>(registry().parse(json, option::component("mesh", "", "mesh")),
                            {.inclusions = registry().parse(inclusions, option::any("truth", ""))})
        ->mesh({});
}

TEST_CASE("a disc has its electrodes where they are said to be, at any size") {
    for (const double radius : {1e-4, 30.0}) {
        const Mesh mesh = meshFrom(fmt::format(R"({{"type": "disc", "radius": {0}, "electrodes":
            {{"count": 3, "width": [{0}, {1}, {1}], "first_angle": 90, "clockwise": true, "angles": [0, 90, 200]}}}})",
                                               radius, radius / 5));
        const IndexMatrix& second = mesh.boundaries.at("electrode2");
        const Matrix nodes = mesh.nodes(Eigen::all, second.reshaped()) / radius;
        CHECK(nodes.row(0).minCoeff() == doctest::Approx(std::cos(0.1)));
        CHECK(nodes.row(1).maxCoeff() == doctest::Approx(std::sin(0.1)));
        CHECK(nodes.row(1).minCoeff() == doctest::Approx(-std::sin(0.1)));
    }
}

TEST_CASE("a disc's mesh follows inclusions, clipped to it, with later ones on top") {
    const Mesh mesh = meshFrom(R"({"type": "disc", "radius": 2})", R"([
        {"shape": "box", "min": [0, -1e6], "max": [1e6, 1e6], "material": "air"},
        {"shape": "circle", "center": [0, 1], "radius": 0.5, "material": "air"},
        {"shape": "polygon", "vertices": [[-1, -1], [-0.5, -1], [-1, 0]], "material": "air"}])");
    Vector areas = Vector::Zero(4);
    for (Index cell = 0; cell < mesh.cellCount(); ++cell)
        areas[mesh.inclusions[cell] + 1] += measure(cellCorners(mesh, cell));
    constexpr double pi = std::numbers::pi;
    CHECK(relativeError(areas, Eigen::Vector4d(2 * pi - pi / 8 - 0.25, 2 * pi - pi / 8, pi / 4, 0.25)) < 5e-4);
}

TEST_CASE("an impossible disc is refused with the cause") {
    const auto error = [](const std::string& json, const std::string& inclusions) {
        return inputError([&] { meshFrom(json, inclusions); });
    };
    const std::string disc = R"({"type": "disc", "radius": 1})";
    CHECK_CONTAINS(error(R"({"type": "disc", "radius": 1, "size": 1e-9})", "[]"), "cells, and the limit is");
    CHECK_CONTAINS(
        error(disc, R"([{"shape": "polygon", "vertices": [[0, 0], [1, 1], [1, 0], [0, 1]], "material": "air"}])"),
        "crosses itself");
    CHECK_CONTAINS(error(disc, R"([{"shape": "sphere"}])"), "Choose from: circle, box, polygon.");
}

/// A bar 2 long and 1 across, of two materials in series, with an electrode on each end.
std::string barPipeline(const std::string& file) {
    return fmt::format(R"({{"lenz": 1, "mesh": {{"type": "file", "file": "{}"}},
        "model": {{"type": "ert", "contact_impedance": [0.1, 0.3], "protocol": {{"driven_electrodes": true}},
                  "materials": {{"left": {{"conductivity": 2}}, "right": {{"conductivity": 0.5}}}}}}}})",
                       file);
}

TEST_CASE("a bar from a Gmsh file of any kind has its exact resistance, in 2D and 3D") {
    const Scratch scratch;
    REQUIRE(runProgram({"/usr/bin/python3", sourcePath("tests/plugins/write_bars.py"), scratch / ""}).status == 0);
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(scratch / "")) {
        CAPTURE(entry.path().filename().string());
        const Results results =
            pipeline(barPipeline(entry.path()), {files++ % 2 == 0 ? "model.order=1" : "model.order=2"}).simulate();
        CHECK(results.data.values(0).real() == doctest::Approx(0.1 + 1 / 2.0 + 1 / 0.5 + 0.3).epsilon(1e-10));
    }
    CHECK(files == 10);

    // On a given mesh, an inclusion becomes volume fractions. Here it fills a slice across the bar.
    const std::string bar = barPipeline(scratch / "3d-4.1-binary.msh");
    const auto [model, truth] =
        pipeline(
            bar,
            {"mesh.simulation_refinements=2",
             R"(truth.inclusions=[{"shape": "box", "min": [0.2, -1, -1], "max": [0.7, 2, 2], "material": {"conductivity": 3}}])"})
            .forwardModel();
    CHECK(model->solve(truth)->data[0].real() == doctest::Approx(2.9 - 0.5 / 2 + 0.5 / 3).epsilon(1e-3));
    const auto [coarse, start] = pipeline(bar, {"mesh.simulation_refinements=0"}).forwardModel();
    CHECK(derivativeError(*coarse, start, 1e-4) < 1e-6);

    const std::string text = readText(scratch / "2d-2.2-text.msh");
    const auto error = [&](const std::string& content) {
        return checkError(barPipeline(scratch.write("bad.msh", content)));
    };
    CHECK(error("\xEF\xBB\xBF" + text) == "");
    CHECK_CONTAINS(error(text.substr(0, text.size() / 2)), "bad.msh: it is cut short");
    CHECK_CONTAINS(error("Point(1) = {0, 0, 0};\n" + text), "it is no Gmsh mesh");
    CHECK_CONTAINS(error("$MeshFormat\n4 0 8\n"), "Save it as version 2.2 or 4.1");
    CHECK_CONTAINS(error("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 2 0 "
                         "0\n$EndNodes\n$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements\n"),
                   "cell 1 has no area");
}

} // namespace
} // namespace lenz::test
