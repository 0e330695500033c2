#include "induction_cases.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/dense.hpp>

namespace lenz::test {
namespace {

using std::numbers::pi;

/// The data, and the Jacobian's columns summed over the sphere, against the series.
void checkSphere(const std::string& name, const Settings& settings, double tolerance) {
    const Json sphere = sphereCase(name);
    const bool complex = sphere.contains("frequency");
    const Settings properties{R"(model.image=["conductivity", "permeability"])"};
    const auto [model, truth] = sphereInRing(sphere, complex ? settings + properties : settings).forwardModel();
    const auto solution = model->solve(truth);
    const double error = relativeError(solution->data, complexList(sphere["change"]));
    MESSAGE(name, ": data ", error);
    CHECK(error < tolerance);
    const auto jacobian = dynamic_cast<const Differentiable&>(*model).derivative(solution);
    const Layout& layout = model->parameters();
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        Vector whole = Vector::Zero(layout.size());
        layout.part(whole, b).setOnes();
        const std::string property = layout.blocks()[b].name;
        const double slope =
            relativeError(unstack(jacobian->apply(whole), complex), complexList(sphere["by_" + property]));
        MESSAGE(name, ": by ", property, " ", slope);
        CHECK(slope < 0.02);
    }
}

TEST_CASE("spheres on coarse meshes match the multipole series, with their derivatives") {
    checkSphere("saline_offcentre_eps100", {"mesh.size=0.02"}, 0.01);
    checkSphere("conducting_and_permeable", {"mesh.size=0.008"}, 0.02);
    checkSphere("mu1000", {"mesh.size=0.008"}, 0.01);
}

TEST_CASE("every reference sphere matches at the defaults" * doctest::test_suite("full")) {
    const Json all = reference("induction.json")["spheres"];
    for (const Json& sphere : all) checkSphere(sphere["name"], {}, 0.01);
}

TEST_CASE("a sensitivity map integrates to the reference's derivative, and reciprocal channels add no singular value") {
    const Json sphere = sphereCase("mu3");
    const Results results =
        sphereInRing(sphere,
                     {"mesh.size=0.008", "model.pairs=[[1, 5], [5, 1], [1, 2]]",
                      R"(output.diagnostics=["singular-values", {"type": "sensitivity", "channels": [[1, 5]]}])"})
            .simulate();
    const State truth = truthOf(results);
    const Map& map = truth.maps.at(0);
    CHECK(map.values.dot(map.field->weights) / sphere["by_permeability"][4].get<double>() == within(1, 0.01));
    const Vector values = listIn(truth, "singular_values_permeability");
    CHECK(values[1] > 0.1 * values[0]);
    CHECK(values[2] < 1e-10 * values[0]);
}

TEST_CASE("the adjoint derivative is that of the data, for every property") {
    const Settings all = rough + Settings{R"(model.image=["conductivity", "permittivity", "permeability"])",
                                          "model.output=normalized", "model.frequencies=[1e6, 1e8]"};
    const auto error = [](const Pipeline& pipeline) {
        const auto [model, truth] = pipeline.forwardModel();
        return derivativeError(*model, truth, 1e-3);
    };
    const char* material =
        R"(model.materials.region={"conductivity": [[3, 1, 0], [1, 2, 0], [0, 0, 1]], "permittivity": 80, "permeability": 2})";
    CHECK(error(ring("mit", all + Settings{material})) < 1e-5);
    CHECK(error(ring("mpt", rough + Settings{"model.order=2", R"(model.materials.region={"permeability": 3})"})) <
          1e-5);
}

TEST_CASE("the derivative in an empty region is that of a faint conductor") {
    const auto [model, air] = ring("mit", rough + Settings{"model.frequencies=1e6"}).forwardModel();
    const Vector faint = Vector::Constant(air.size(), 1e-4);
    const Vector predicted = dynamic_cast<const Differentiable&>(*model).derivative(model->solve(air))->apply(faint);
    CHECK(model->solve(air)->data.isZero(0));
    CHECK(relativeError(unstack(predicted, true), model->solve(faint)->data) < 1e-5);
}

TEST_CASE("both formulations and the iterative solver give one answer") {
    for (const char* name : {"saline_offcentre_eps1", "molten_steel_offcentre", "mu1000"}) {
        CAPTURE(name);
        const Json sphere = sphereCase(name);
        const Settings small = rough + Settings{"model.order=2", "model.pairs=[[1, 2]]", "model.coils.ring=2"};
        const ComplexVector direct = dataOf(sphereInRing(sphere, small));
        CHECK(relativeError(dataOf(sphereInRing(sphere, small + Settings{"model.solver=ams"})), direct) < 1e-4);
        if (sphere.contains("frequency"))
            CHECK(relativeError(dataOf(sphereInRing(sphere, small + Settings{"model.formulation=A"})), direct) < 1e-7);
    }
}

TEST_CASE("the second-order moment is found from frequencies at which the sphere already screens") {
    const Json sphere = sphereCase("saline_offcentre_eps1");
    const Results results = sphereInRing(sphere, {"mesh.size=0.02", "model.frequencies=[1e8, 1.5e8, 2e8]",
                                                  "model.materials.region.permittivity=0", "model.output=total"})
                                .simulate();
    CHECK(relativeError(listIn(truthOf(results), "second_moment"), complexList(sphere["second_moment"])) < 0.01);
}

/// A small sphere at the centre of a wide loop, which makes B = 1 T there.
Results inUniformField(const char* type, const std::string& material, const Settings& settings) {
    return ring(type,
                Settings{R"(mesh.region={"shape": "sphere", "center": [0, 0, 0], "radius": 0.01})", "mesh.size=0.004",
                         fmt::format(R"(model.coils={{"center": [0, 0, 0], "axis": [0, 0, 1], "inner_radius": 0.999,
                                               "outer_radius": 1.001, "length": 0, "turns": {}}})",
                                     2 / vacuumPermeability),
                         "model.materials.region=" + material, "model.shown_coils=[1]",
                         "model.probes=[[0.004, 0.002, 0.001], [0, 0, 0.02], [0.5, 0, 0]]"} +
                    settings)
        .simulate();
}

TEST_CASE("a permeable sphere in a uniform field is uniform inside, and a dipole outside") {
    const Results results = inUniformField("mpt", R"({"permeability": 4})", {});
    const ComplexMatrix field = probed(results, "B_coil1");
    CHECK(relativeError(field.col(0), Eigen::Vector3cd(0, 0, 2)) < 5e-3);
    CHECK(relativeError(field.col(1), Eigen::Vector3cd(0, 0, 1.125)) < 2e-3);
    CHECK(field(2, 2).real() == within(1.24562, 1e-4)); // The loop's own, beyond the mesh.
    const Mesh& mesh = *results.fields.mesh;
    const Index cell = std::ranges::find(mesh.regions, 1) - mesh.regions.begin();
    CHECK(results.fields.inCells.at(0).second(2, cell) == within(2, 0.03));
}

TEST_CASE("an anisotropic sphere carries the currents of Landau and Lifshitz") {
    // They run in circles, as in a sphere whose conductivity is the harmonic mean across the field: here 1.6 S/m.
    const Results results = inUniformField("mit", R"({"conductivity": [1, 4, 9]})", {"model.frequencies=100"});
    const Eigen::Vector3cd current = Complex(0, -200 * pi) * 1.6 / 2.0 * Eigen::Vector3cd(-0.002, 0.004, 0);
    CHECK(relativeError(probed(results, "J_coil1_100Hz").col(0), current) < 5e-3);
    CHECK(relativeError(probed(results, "E_coil1_100Hz").col(0), current.cwiseQuotient(Eigen::Vector3cd(1, 4, 9))) <
          5e-3);
}

TEST_CASE("a skin that the mesh cannot resolve is warned of") {
    const auto warnings = [](const char* layers) {
        std::ignore = takeWarnings();
        return sphereInRing(sphereCase("copper_offcentre"), rough + Settings{layers}).simulate().warnings;
    };
    CHECK_CONTAINS(warnings("model.boundary_layers=false").at(0), "cannot resolve the skin, down to 0.00093 m");
    CHECK(warnings("model.boundary_layers=true").empty());
}

/// A coaxial loop of radius 0.05 m in a tube of 0.1 m by 0.1 m by 2 mm, which is cut into rings that Maxwell's formula
/// couples.
Complex tubeAsRings(double conductivity, double omega) {
    constexpr int across = 5;
    constexpr int along = 250;
    constexpr double side = 0.002 / across;
    const auto mutual = [](double a, double b, double gap) {
        const double k = std::sqrt(4 * a * b / ((a + b) * (a + b) + gap * gap));
        return vacuumPermeability * std::sqrt(a * b) *
               ((2 / k - k) * std::comp_ellint_1(k) - 2 / k * std::comp_ellint_2(k));
    };
    const auto radius = [](int i) { return 0.1 + (i % across + 0.5) * side; };
    const auto height = [](int i) { return (std::floor(1.0 * i / across) + 0.5) * side - 0.05; };
    ComplexMatrix impedances(across * along, across * along);
    ComplexMatrix couplings(across * along, 1);
    for (int i = 0; i < across * along; ++i) {
        couplings(i) = Complex(0, omega * mutual(0.05, radius(i), height(i)));
        for (int j = 0; j <= i; ++j) {
            const double gap = i == j ? 0.44705 * side : height(i) - height(j);
            impedances(i, j) = impedances(j, i) = Complex(0, omega * mutual(radius(i), radius(j), gap));
        }
        impedances(i, i) += 2 * pi * radius(i) / (conductivity * side * side);
    }
    return -couplings.cwiseProduct(solveSquareComplex(impedances, couplings)).sum();
}

TEST_CASE("a shield acts as a tube of coupled rings" * doctest::test_suite("full")) {
    for (const double frequency : {200.0, 5000.0}) {
        const ComplexVector found = dataOf(ring(
            "mit",
            {"mesh.region.radius=0.03", "mesh.size=0.03",
             R"(mesh.shield={"radius": 0.1, "height": 0.1, "thickness": 0.002})",
             R"(model.materials.shield={"conductivity": 3.5e7})", fmt::format("model.frequencies={}", frequency),
             R"(model.coils={"center": [0, 0, 0], "axis": [0, 0, 1], "inner_radius": 0.0499, "outer_radius": 0.0501, "length": 0})"}));
        const double error = std::abs(found[0] / tubeAsRings(3.5e7, 2 * pi * frequency) - 1.0);
        MESSAGE("shield at ", frequency, " Hz: ", error);
        CHECK(error < 0.02);
    }
}

TEST_CASE("a thick copper wall changes the inductances as a perfect one does" * doctest::test_suite("full")) {
    const ComplexVector found = dataOf(ring(
        "mit",
        {"model.frequencies=1e7", "model.pairs=matrix", "mesh.size=0.05", "mesh.inclusion_size=0.06",
         R"(truth.inclusions=[{"shape": "sphere", "center": [0, 0, 0], "radius": 0.26, "material": {"conductivity": 5.8e7}},
                                                 {"shape": "sphere", "center": [0, 0, 0], "radius": 0.2, "material": "air"}])"}));
    const Json known = reference("induction.json");
    const double error = relativeError(found.head(8) / Complex(0, 2e7 * pi),
                                       complexList(known["in_wall"]) - complexList(known["in_air"]));
    MESSAGE("wall: ", error);
    CHECK(error < 0.01);
}

TEST_CASE("TEAM 7 is within 3% of the measured peak at 50 Hz, and 6% at 200 Hz" * doctest::test_suite("full")) {
    const Results results = config("team7.json").simulate();
    const Json lines = reference("induction.json")["team7"]["lines"];
    for (const Json& line : lines) {
        const int frequency = line["frequency"];
        const ComplexVector measured = complexList(line["Bz"]);
        const ComplexVector found =
            probed(results, fmt::format("B_coil1_{}Hz", frequency)).row(2).segment(line["y"] < 0.1 ? 0 : 17, 17);
        const double error = (found - measured).norm() / std::sqrt(17) / measured.cwiseAbs().maxCoeff();
        MESSAGE("TEAM 7 at ", frequency, " Hz: ", error);
        CHECK(error < (frequency == 50 ? 0.03 : 0.06));
    }
}

} // namespace
} // namespace lenz::test
