#include "support/harness.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

ComplexVector simulated(const std::string& mesh, const std::string& quadrupoles, Settings settings = {}) {
    const Scratch scratch;
    settings.insert(settings.begin(),
                    {"mesh=" + mesh, "model.protocol.file=" + scratch.write("a.csv", "a,b,m,n\n" + quadrupoles)});
    return pipeline(R"({"lenz": 1, "model": {"type": "ert", "materials": {"domain": {"conductivity": 2}}}})", settings)
        .simulate()
        .data.values;
}

const std::string blob = R"({"type": "polygon", "outline": [[0, 0], [3, -1], [4, 1], [2.5, 1.5], [3, 3], [0.5, 2.5]],
                             "electrodes": {"positions": [[1.5, -0.5], [4, 1], [1.75, 2.75], [0.2, 1]]}})";

/// Electrodes cover the ends of a bar, 4 by 1.
const std::string bar = R"({"type": "polygon", "outline": [[0, 0], [4, 0], [4, 1], [0, 1]],
                            "electrodes": {"positions": [[0, 0.5], [4, 0.5]], "width": 1}})";

TEST_CASE("points on a disc give the logarithm of a cross ratio") {
    const ComplexVector found = simulated(R"({"type": "disc", "radius": 0.3, "electrodes": {"count": 16, "width": 0}})",
                                          "1,2,3,4\n1,2,9,10\n1,9,2,16\n16,3,7,15\n", {"model.depth=0.1"});
    const auto exact = [](int a, int b, int m, int n) {
        const auto chord = [](int i, int j) { return std::abs(std::sin(std::numbers::pi * (i - j) / 16)); };
        return std::log(chord(b, m) * chord(a, n) / (chord(a, m) * chord(b, n))) / (std::numbers::pi * 2 * 0.1);
    };
    CHECK(std::abs(found[0] / exact(1, 2, 3, 4) - 1.0) < 0.002);
    CHECK(std::abs(found[1] / exact(1, 2, 9, 10) - 1.0) < 0.002);
    CHECK(std::abs(found[2]) < 0.001);
    CHECK(std::abs(found[3] / exact(16, 3, 7, 15) - 1.0) < 0.002);
}

TEST_CASE("points on any outline obey van der Pauw's equation, with the geometric mean of a tensor") {
    for (const auto& [conductivity, mean] : {std::pair{"2", 2.0}, {"[[5, 1], [1, 2]]", 3.0}}) {
        const ComplexVector found =
            simulated(blob, "1,2,4,3\n2,3,1,4\n", {std::string("model.materials.domain.conductivity=") + conductivity});
        CHECK((-std::numbers::pi * mean * found.real()).array().exp().sum() == within(1, 0.001));
    }
}

TEST_CASE("a bar between plates has the resistance of its length and its contacts") {
    CHECK(simulated(bar, "1,2,1,2\n")[0].real() == doctest::Approx(4 / 2.0 + 2 * 0.01));
    CHECK(simulated(bar, "1,2,1,2\n", {"model.materials.domain.conductivity=[8, 1]"})[0].real() ==
          doctest::Approx(0.52));
}

TEST_CASE("positions place points inside the cells of any mesh") {
    // On the axis of a disc, each source has an image at the inverse point.
    const auto potential = [](double source, double sensor) {
        return -std::log(std::abs((sensor - source) * (1 - sensor * source))) / (2 * std::numbers::pi * 2);
    };
    const ComplexVector found =
        simulated(R"({"type": "disc", "radius": 1})", "1,4,2,3\n",
                  {"model.electrodes=[[-0.8, 0], [-0.3, 0], [0.1, 0], [0.7, 0]]", "model.depth=1"});
    const double wanted = potential(-0.8, -0.3) - potential(0.7, -0.3) - potential(-0.8, 0.1) + potential(0.7, 0.1);
    CHECK(found[0].real() / wanted == within(1, 0.002));
}

TEST_CASE("an endless disc agrees with a long cylinder") {
    const std::string ring = R"("radius": 1, "electrodes": {"count": 8, "width": 0}})";
    const std::string quadrupoles = "1,2,3,4\n1,2,5,6\n1,5,2,4\n8,3,1,6\n";
    const ComplexVector endless = simulated(R"({"type": "disc", )" + ring, quadrupoles, {"model.depth=endless"});
    const ComplexVector solid = simulated(R"({"type": "cylinder", "height": 6, "size": 0.4, )" + ring, quadrupoles);
    CHECK((endless.cwiseQuotient(solid).array() - 1).abs().maxCoeff() < 0.01);
}

TEST_CASE("at the defaults, two rings on a cylinder are within 1% of the series solution" *
          doctest::test_suite("full")) {
    const Json cylinder = reference("ert-cylinder.json");
    const ComplexVector wanted = complexList(cylinder["adjacent"]);
    std::string quadrupoles;
    for (int m = 0; m < 32; ++m) quadrupoles += fmt::format("1,2,{},{}\n", m + 1, m / 16 * 16 + (m + 1) % 16 + 1);
    const ComplexVector found =
        simulated(cylinder["mesh"].dump(), quadrupoles, {"model.materials.domain.conductivity=1"});
    const double worst = (found.cwiseQuotient(wanted).array() - 1).abs().maxCoeff();
    MESSAGE("worst error: ", 100 * worst, "%");
    CHECK(worst < 0.01);
}

TEST_CASE("electrodes as tall as the cylinder make it a disc") {
    const Json disc = reference("ert.json")["discs"][0];
    const ComplexVector wanted = complexList(disc["adjacent"][0])({0, 1, 2, 8}) / 0.03;
    const ComplexVector found =
        simulated(R"({"type": "cylinder", "radius": 0.15, "height": 0.03,
                                              "electrodes": {"count": 16, "width": 0.025, "height": 0.03}})",
                  "1,2,1,2\n1,2,2,3\n1,2,3,4\n1,2,9,10\n", {"model.materials.domain.conductivity=[1, 1, 5]"});
    CHECK((found.cwiseQuotient(wanted).array() - 1).abs().maxCoeff() < 0.01);
}

const std::string smallTank = R"({
    "lenz": 1,
    "mesh": {"type": "cylinder", "radius": 1, "height": 1, "size": 0.5, "edge_size": 0.5,
             "electrodes": {"count": 4, "width": 0.5, "height": 0.2, "rings": [0.3, 0.7]}},
    "model": {"type": "ert", "order": 1, "materials": {"domain": {"conductivity": [1, 2, 3]}}},
    "truth": {"inclusions": [{"shape": "box", "min": [0, 0, 0.2], "max": [0.6, 0.6, 2], "material": "air"}]}})";

TEST_CASE("in 3D the Jacobian agrees with finite differences, for plates and for points") {
    for (Settings settings : {Settings{}, {"mesh.electrodes.width=0", "mesh.electrodes.height=null"}}) {
        settings.emplace_back(R"(truth.inclusions.0.material={"conductivity": 7})");
        const auto [model, truth] = pipeline(smallTank, settings).forwardModel();
        CHECK(derivativeError(*model, truth, 3e-4) < 1e-6);
    }
}

TEST_CASE("multigrid gives the direct solver's data, and starts from its last solution") {
    const ComplexVector direct = pipeline(smallTank).simulate().data.values;
    const auto forward = pipeline(smallTank, {"model.solver=multigrid"}).forwardModel();
    const auto iterations = [&](double factor) {
        const Vector parameters = factor * forward.second;
        const auto solution = forward.first->solve(parameters);
        CHECK(relativeError(solution->data, direct) < 1e-5);
        return numberIn(dynamic_cast<const HasDerived&>(*forward.first).derived({parameters, *solution, {}}),
                        "solver_iterations");
    };
    const double cold = iterations(1);
    CHECK(iterations(1 + 1e-6) < 0.6 * cold);
    CHECK_CONTAINS(inputError([] {
                       std::ignore =
                           pipeline(smallTank, {R"(model.solver={"type": "cg", "iterations": 5})"}).simulate();
                   }),
                   "after 5 iterations the residual is");
}

TEST_CASE("a mesh file's points are electrodes") {
    const Scratch scratch;
    const std::string square = scratch.write("square.msh", R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
5
0 1 "electrode1"
0 2 "electrode2"
0 3 "electrode3"
0 4 "electrode4"
2 5 "domain"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
$EndNodes
$Elements
6
1 15 2 1 1 1
2 15 2 2 2 2
3 15 2 3 3 3
4 15 2 4 4 4
5 2 2 5 1 1 2 3
6 2 2 5 1 1 3 4
$EndElements
)");
    const ComplexVector found =
        simulated(fmt::format(R"({{"type": "file", "file": "{}", "refinements": 3}})", square), "1,2,4,3\n");
    CHECK(found[0].real() == within(std::numbers::ln2 / (2 * std::numbers::pi), 1e-4));
}

TEST_CASE("a bad body or protocol is refused with its cause") {
    CHECK_CONTAINS(checkError(smallTank, {"mesh.electrodes.rings=[0.3, 0.95]"}),
                   "ring 2 reaches from z = 0.85 to 1.05 m");
    CHECK_CONTAINS(checkError(smallTank, {"mesh.electrodes.rings=[0.3, 0.5]"}), "the rings 1 and 2 overlap");
    CHECK_CONTAINS(checkError(smallTank, {"mesh.electrodes.height=null"}), "is required for electrodes with a width");
    CHECK_CONTAINS(checkError(smallTank, {"mesh=" + blob, "mesh.electrodes.positions.1=[5, 1]", "truth=null"}),
                   "electrode 2, at (5, 1), lies 1 m from the outline");
    CHECK_CONTAINS(checkError(smallTank, {"mesh=" + blob, "mesh.outline.1=[3, 4]", "truth=null"}), "crosses itself");
    CHECK_CONTAINS(checkError(smallTank, {"mesh=" + blob, "model.protocol.drive=trigonometric", "truth=null"}),
                   "is singular: it measures on driven electrodes");
    CHECK_CONTAINS(
        checkError(smallTank, {"mesh=" + bar, "model.depth=endless", "truth=null",
                               "model.materials.domain.conductivity=1", "model.protocol.driven_electrodes=true"}),
        "needs point electrodes");
}

} // namespace
} // namespace lenz::test
