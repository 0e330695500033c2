#include "induction_cases.hpp"

#include <lenz/sdk/constants.hpp>

namespace lenz::test {
namespace {

ComplexVector inAir(const Settings& settings) {
    return dataOf(ring("mpt", rough + Settings{"model.output=total"} + settings));
}

TEST_CASE("the ring's inductances in air are those of the reference") {
    const ComplexVector found = inAir({"model.pairs=matrix"}).head(8);
    const ComplexVector ratios = found.cwiseQuotient(complexList(reference("induction.json")["in_air"]));
    CHECK(std::abs(ratios[0] - 1.0) < 1e-3);
    CHECK(relativeError(ratios.tail(7), ComplexVector::Ones(7)) < 1e-5);
}

TEST_CASE("a racetrack has the field of the coil of TEAM 7") {
    const Results results = config("team7.json", {"truth=null", "mesh.size=0.1", "model.order=1",
                                                  "model.frequencies=50", "model.materials.region=air"})
                                .simulate();
    const ComplexVector found = probed(results, "B_coil1_50Hz").row(2).head(17);
    CHECK(relativeError(found, complexList(reference("induction.json")["team7"]["coil_alone"])) < 1e-3);
}

TEST_CASE("square paths have the inductances of Grover's formulas") {
    const auto square = [](double z) {
        return fmt::format(R"({{"path": [[0,0,{0}], [0.1,0,{0}], [0.1,0.1,{0}], [0,0.1,{0}]], "wire_radius": 5e-4}})",
                           z);
    };
    const ComplexVector found =
        inAir({fmt::format("model.coils=[{}, {}]", square(0.1), square(0.13)), "model.pairs=matrix"});
    const auto parallel = [](double gap) { return 2e-7 * (0.1 * std::asinh(0.1 / gap) - std::hypot(0.1, gap) + gap); };
    CHECK(std::abs(found[3] / (8e-7 * 0.1 * (std::log(0.1 / 5e-4) - 0.524)) - 1.0) < 3e-3);
    CHECK(std::abs(found[1] / (4 * (parallel(0.03) - parallel(std::hypot(0.03, 0.1)))) - 1.0) < 1e-6);
}

TEST_CASE("a gradiometer reads the difference of its halves, and roles choose the pairs") {
    const auto coil = [](double x, const char* more) {
        return fmt::format(R"({{"center": [{}, 0, 0], "axis": [1, 0, 0], "inner_radius": 0.01, "outer_radius": 0.012,
                                "length": 0.004, {}}})",
                           x, more);
    };
    const char* sense = R"("role": "sense", "turns": 3)";
    const ComplexVector found = dataOf(ring(
        "mpt", rough + Settings{"model.materials.region={\"permeability\": 5}", "model.output=total",
                                fmt::format("model.coils=[{}, {}, {}, {}]", coil(0.09, sense), coil(0.11, sense),
                                            coil(0.09, R"("role": "sense", "turns": 3, "gradiometer": [0.02, 0, 0])"),
                                            coil(-0.09, R"("role": "drive")"))}));
    REQUIRE(found.size() == 3);
    CHECK(std::abs((found[0] - found[1]) / found[2] - 1.0) < 1e-9);
}

TEST_CASE("the four outputs agree with the reference's inductances") {
    const Settings settings =
        rough +
        Settings{"model.frequencies=1e4", "model.materials.region={\"conductivity\": 1e4}", "model.pairs=[[1, 3]]"};
    const auto as = [&](const std::string& output) {
        return dataOf(ring("mit", settings + Settings{"model.output=" + output}))[0];
    };
    const Complex air(0, 2e4 * std::numbers::pi * reference("induction.json")["in_air"][2].get<double>());
    const Complex change = as("change");
    CHECK(std::abs((as("total") - change) / air - 1.0) < 1e-5);
    CHECK(std::abs(as("normalized") * air / change - 1.0) < 1e-5);
    CHECK(std::abs((as("ratio") - 1.0) * air / change - 1.0) < 1e-5);
}

TEST_CASE("coils and meshes that cannot work are refused with the cause") {
    const auto refusal = [](const Settings& settings) {
        return inputError(
            [&] { std::ignore = ring("mit", rough + Settings{"model.frequencies=1e3"} + settings).check(); });
    };
    CHECK_CONTAINS(refusal({"model.coils.axis=[0,0,0]"}), "model.coils.axis: is zero");
    CHECK_CONTAINS(refusal({"model.coils.inner_radius=0.03"}), "must be below \"outer_radius\"");
    CHECK_CONTAINS(refusal({"model.coils.length=null"}), "needs \"length\"");
    CHECK_CONTAINS(refusal({"model.coils.center=[0.07,0,0]"}), "coil 1 cuts the region \"region\"");
    CHECK_CONTAINS(refusal({R"(mesh.shield={"radius": 0.085, "height": 0.06, "thickness": 0.001})",
                            R"(model.materials.shield={"conductivity": 1e4})"}),
                   "coil 1 cuts the region \"shield\"");
    CHECK_CONTAINS(refusal({R"(truth.inclusions=[{"shape": "sphere", "center": [0, 0.08, 0.03], "radius": 0.008,
                                                  "material": {"conductivity": 1}}])"}),
                   "coil 3 cuts truth.inclusions[0]");
    CHECK_CONTAINS(refusal({"model.pairs=[[1, 9]]"}), "coil 9, but the model has the coils 1 to 8");
    CHECK_CONTAINS(refusal({"model.frequencies=null"}), "model.frequencies: is required");
    CHECK_CONTAINS(refusal({"mesh.size=1e-5"}), "cells, and the limit is");
    CHECK_CONTAINS(refusal({"mesh.outer_radius=0.07"}), "to leave air around the bodies");
    CHECK_CONTAINS(refusal({R"(mesh={"type": "disc", "radius": 1})"}), "needs a mesh of tetrahedra");
    CHECK_CONTAINS(refusal({"model.materials.region={\"conductivity\": [1, 2]}"}), "needs 3 entries");

    const Scratch scratch;
    const auto twoCells = [&](const char* apex) {
        const std::string file = scratch.write(
            "two.msh",
            fmt::format(
                "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 {}\n$EndNodes\n"
                "$Elements\n2\n1 4 0 1 2 3 4\n2 4 0 1 3 2 5\n$EndElements\n",
                apex));
        return refusal(
            {fmt::format(R"(mesh={{"type": "file", "file": "{}"}})", file), R"(model.materials={"domain": "air"})"});
    };
    CHECK_CONTAINS(twoCells("0.2 0.2 0.5"), "a cell is inverted");
    CHECK_CONTAINS(twoCells("0.2 0.2 -0.5"), "The mesh needs air all around");
}

#ifndef __SANITIZE_ADDRESS__ // It cannot start under a limit on the address space.
TEST_CASE("a problem too large for the memory is refused before it is solved") {
    const Finished finished = runProgram({"sh", "-c", R"(ulimit -v 3000000; exec "$0" "$@")", buildPath("bin/lenz"),
                                          "--threads", "1", "check", sourcePath("configs/mit.json"), "--set",
                                          "methods=null", "--set", "mesh.size=0.007", "--set", "model.solver=mumps"});
    CHECK(finished.status == 2);
    CHECK_CONTAINS(finished.errors, "GB of memory, and there are 3.07 GB");
}
#endif

} // namespace
} // namespace lenz::test
