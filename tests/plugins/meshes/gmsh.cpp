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
    runPython("plugins/meshes/write_bars.py", {scratch / ""});
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(scratch / "")) {
        CAPTURE(entry.path().filename().string());
        const Results results =
            pipeline(barPipeline(entry.path()), {files++ % 2 == 0 ? "model.order=1" : "model.order=2"}).simulate();
        CHECK(results.data.values(0).real() == within(0.1 + 1 / 2.0 + 1 / 0.5 + 0.3, 1e-10));
    }
    CHECK(files == 22);

    // On a given mesh, an inclusion becomes volume fractions. Here it fills a slice across the bar.
    const std::string bar = barPipeline(scratch / "3d-4.1-binary.msh");
    const auto [model, truth] =
        pipeline(
            bar,
            {"mesh.simulation_refinements=2",
             R"(truth.inclusions=[{"shape": "box", "min": [0.2, -1, -1], "max": [0.7, 2, 2], "material": {"conductivity": 3}}])"})
            .forwardModel();
    CHECK(model->solve(truth)->data[0].real() == within(2.9 - 0.5 / 2 + 0.5 / 3, 1e-3));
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

TEST_CASE("a mesh file keeps the order of its cells, whatever its tags, and a flaw in it is named") {
    const Scratch scratch;
    const auto read = [&](const std::string& nodes, const std::string& elements) {
        const auto section = [](const std::string& name, const std::string& lines) {
            return fmt::format("${0}\r\n{1}\r\n{2}$End{0}\r\n", name, std::ranges::count(lines, '\n'), lines);
        };
        const std::string text = "$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n$Notes\r\nany\r\n$EndNotes\r\n" +
                                 section("PhysicalNames", "2 7 \"salt water\"\n") + section("Nodes", nodes) +
                                 section("Elements", elements);
        return meshFrom(fmt::format(R"({{"type": "file", "file": "{}"}})", scratch.write("a.msh", text)));
    };
    const std::string nodes = "90 0 1 0\n5 0 0 0\n1 9 9 0\n20 +1 0 0\n30 1 1e0 0\n";
    const Mesh mesh = read(nodes, "1 2 2 7 2 5 30 90\n2 2 0 5 20 30\n3 1 2 4 1 5 20\n");
    CHECK(mesh.nodes == Matrix{{0, 1, 1, 0}, {0, 0, 1, 1}});
    CHECK(mesh.cells == IndexMatrix{{0, 0}, {2, 1}, {3, 2}});
    CHECK(mesh.regionNames == std::vector<std::string>{"salt water", "domain"});
    CHECK(mesh.boundaries.at("4") == Eigen::Vector2i(0, 1));

    const auto error = [&](const std::string& more, const std::string& elements) {
        return inputError([&] { read(nodes + more, elements); });
    };
    CHECK_CONTAINS(error("6 0 1,5 0\n", ""), "line 18: a number was expected");
    CHECK_CONTAINS(error("5 2 2 0\n", "1 2 0 5 20 30\n"), "node 5 is listed twice");
    CHECK_CONTAINS(error("6 nan 2 0\n", "1 2 0 5 20 6\n"), "not finite");
    CHECK_CONTAINS(error("6 2 2 1\n", "1 2 0 5 20 6\n"), "do not lie in a plane");
    CHECK_CONTAINS(error("", "1 2 0 5 20 31\n"), "node 31, which it does not have");
    CHECK_CONTAINS(error("", "1 3 0 5 20 30 90\n"), "it has quadrangles");
    CHECK_CONTAINS(error("", "1 1 0 5 20\n"), "no triangles or tetrahedra");
    CHECK_CONTAINS(error("", "1 2 0 5 20 30 2 2 0 5 30 90\n"), "holds more than its count");
    CHECK_CONTAINS(error("", "1 2 1 7 5 20 30\n2 2 1 8 20 30 5\n"), "a cell is listed twice");
    CHECK_CONTAINS(error("", "1 2 0 5 20 30\n2 1 1 4 5 90\n"), "does not lie on its cells");
}

} // namespace
} // namespace lenz::test
