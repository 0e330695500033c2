#include "support/harness.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

constexpr double pi = std::numbers::pi;

Pipeline sensor(Settings settings) {
    settings.insert(settings.begin(), {"lenz=1", "model.depth=null", "model.pairs=matrix"});
    return config("rigs/capacitance-pipe.json", settings);
}

/// Q = C V, with a row for each drive.
Matrix maxwellOf(const Vector& channels) {
    const auto count = static_cast<Index>(std::sqrt(channels.size()));
    Matrix matrix = -channels.reshaped(count, count).transpose();
    matrix.diagonal() *= -1;
    return matrix;
}

Matrix maxwell(const Settings& settings) { return maxwellOf(sensor(settings).simulate().data.values.real()); }

Matrix matrixIn(const Json& rows) {
    Matrix matrix(std::ssize(rows), std::ssize(rows[0]));
    for (Index i = 0; i < matrix.rows(); ++i) matrix.row(i) = complexList(rows[i]).real();
    return matrix;
}

/// Entry by entry, in the rows that `wanted` has.
double worstEntry(const Matrix& found, const Matrix& wanted) {
    return (found.topRows(wanted.rows()).array() / wanted.array() - 1).abs().maxCoeff<Eigen::PropagateNaN>();
}

const Settings coarsePipe{"mesh.size=0.015", "mesh.edge_size=0.002", "mesh.electrodes.count=4",
                          "mesh.electrodes.angle=60"};

TEST_CASE("at the defaults, every capacitance is within 0.15% of the series solution, and its derivative within 0.5%") {
    const Json references = reference("ect.json");
    for (const Json& known : references["cases"]) {
        CAPTURE(known["name"].get<std::string>());
        Settings settings{"model.materials.bore={\"permittivity\": " + known["bore"].dump() + "}"};
        if (known.contains("inclusions")) settings.push_back("truth.inclusions=" + known["inclusions"].dump());
        const auto [model, truth] = sensor(settings).forwardModel();
        const auto solution = model->solve(truth);
        CHECK(worstEntry(maxwellOf(solution->data.real()), matrixIn(known["maxwell"])) < 0.0015);

        const Vector rod = (truth.array() == truth.maxCoeff()).cast<double>();
        const Vector slopes = dynamic_cast<const Differentiable&>(*model).derivative(solution)->apply(rod);
        CHECK(relativeError(maxwellOf(slopes).topRows(1), matrixIn(known["derivative"])) < 0.005);
    }
}

TEST_CASE("the cross capacitance of a symmetric four-electrode ring is eps0 ln 2 / pi") {
    const Matrix found = maxwell({"mesh.electrodes.count=4", "mesh.electrodes.angle=89.8", "model.materials.wall=air"});
    CHECK(-found(0, 2) / (vacuumPermittivity * std::numbers::ln2 / pi) == within(1, 0.001));
}

TEST_CASE("electrodes that line a metal pipe have the capacitances of a conformal map" * doctest::test_suite("full")) {
    const Matrix found =
        maxwell({"mesh.electrodes.inside=true", "mesh.screen_radius=0.046", "model.materials.outside=null",
                 "mesh.electrodes.angle=44.9", R"(model.materials.bore={"permittivity": 4})"});
    for (int apart = 2; apart <= 4; ++apart) {
        const auto chord = [](int electrodes) { return std::sin(electrodes * pi / 8); };
        const double exact =
            4 * vacuumPermittivity / pi * std::log(chord(apart) * chord(apart) / chord(apart - 1) / chord(apart + 1));
        CHECK(-found(0, apart) / exact == within(1, 0.001));
    }
}

TEST_CASE("with radial guards, the capacitances are those of finite volumes on a polar grid" *
          doctest::test_suite("full")) {
    const Json references = reference("ect.json");
    for (const Json& known : references["radial_guards"]) {
        CHECK(worstEntry(maxwell({"mesh.radial_guards.radius=" + known["radius"].dump()}), matrixIn(known["maxwell"])) <
              0.003);
    }
}

TEST_CASE("between long driven guards, a 3D electrode has the capacitances of the 2D one" *
          doctest::test_suite("full")) {
    const Json known = reference("ect.json")["cases"].back();
    const Matrix found = maxwell(
        {"mesh.height=0.1", "mesh.electrodes.height=0.0399", R"(mesh.axial_guards={"height": 0.03, "gap": 0.00005})",
         R"(truth.inclusions=[{"shape": "cylinder", "center": [0.016, 0.009, 0], "radius": 0.013, "height": 1,
                               "material": {"permittivity": 3}}])"});
    // The electrode collects the charge up to the middle of each gap.
    const double error = worstEntry(found, 0.03995 * matrixIn(known["maxwell"]));
    MESSAGE("worst entry ", error);
    CHECK(error < 0.02);
}

TEST_CASE("a 3D sensor that spans its insulated pipe is the 2D one, and its rings count upwards") {
    const Settings flat = coarsePipe + Settings{"mesh.growth=1", "mesh.radial_guards={}"};
    const Matrix plane = maxwell(flat + Settings{"model.depth=0.03"});
    CHECK(worstEntry(maxwell(flat + Settings{"mesh.height=0.03", "mesh.electrodes.height=0.03"}), plane) < 0.005);

    const Settings rings = coarsePipe + Settings{"mesh.height=0.08", "mesh.electrodes.height=0.02", "model.order=1",
                                                 "mesh.electrodes.rings=[0.02, 0.06]"};
    const Matrix change =
        maxwell(rings + Settings{R"(truth.inclusions=[{"shape": "sphere", "center": [0, 0.03, 0.06], "radius": 0.01,
                                                   "material": {"permittivity": 9}}])"}) -
        maxwell(rings);
    Index nearest = 0;
    change.diagonal().maxCoeff(&nearest);
    CHECK(nearest + 1 == 6);
}

TEST_CASE("the matrix is symmetric, and without a screen its rows sum to zero") {
    const Matrix found = maxwell(coarsePipe + Settings{"model.earthed=[]", R"(truth.inclusions=[{"shape": "box",
        "min": [0, 0.01], "max": [0.1, 0.03], "material": {"permittivity": 5}}])"});
    CHECK(relativeError(found, found.transpose()) < 1e-12);
    CHECK(found.rowwise().sum().norm() < 1e-12 * found.norm());
}

TEST_CASE("the derivative is exact: raw, normalized, and in 3D with driven guards") {
    for (const Settings& variant :
         {Settings{}, Settings{"model.high_permittivity=3", "model.output=series"},
          Settings{"mesh.height=0.06", "mesh.electrodes.height=0.02",
                   R"(mesh.axial_guards={"height": 0.01, "gap": 0.004})", "model.order=1", "mesh.edge_size=0.005"}}) {
        const auto [model, truth] = sensor(coarsePipe + variant).forwardModel();
        CHECK(derivativeError(*model, Vector::LinSpaced(truth.size(), 1.5, 4), 1e-3) < 1e-6);
    }
}

TEST_CASE("a user's mesh of two layers between plates is two capacitors in series") {
    const Scratch scratch;
    const std::string mesh = scratch.write("plates.msh", R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
4
1 1 "electrode1"
1 2 "electrode2"
2 3 "sample"
2 4 "film"
$EndPhysicalNames
$Nodes
6
1 0 0 0
2 5 0 0
3 0 2 0
4 5 2 0
5 0 3 0
6 5 3 0
$EndNodes
$Elements
6
1 1 2 1 1 1 2
2 1 2 2 2 5 6
3 2 2 3 3 1 2 4
4 2 2 3 3 1 4 3
5 2 2 4 4 3 4 6
6 2 2 4 4 3 6 5
$EndElements
)");
    const std::string plates = R"({"lenz": 1, "mesh": {"type": "file"}, "model": {"type": "ect", "imaged": "sample",
        "materials": {"sample": {"permittivity": 4}, "film": {"permittivity": 3}}}})";
    const Results results = pipeline(plates, {"mesh.file=" + mesh}).simulate();
    CHECK(results.data.values(0).real() / vacuumPermittivity == within(5 / (2.0 / 4 + 1.0 / 3), 1e-12));
    CHECK_CONTAINS(checkError(plates, {"mesh.file=" + mesh, "model.imaged=null"}), "the mesh has no region \"bore\"");
}

TEST_CASE("a sensor that cannot be built is refused, with the cause") {
    const auto error = [](const Settings& settings) {
        return inputError([&] { std::ignore = sensor(coarsePipe + settings).check(); });
    };
    CHECK_CONTAINS(error({"mesh.outer_radius=0.04"}), "mesh.outer_radius: must be larger than inner_radius");
    CHECK_CONTAINS(error({"mesh.screen_radius=0.046"}), "or equal to it if the electrodes are inside");
    CHECK_CONTAINS(error({"mesh.electrodes.angle=90"}), "must be below 90°, or the 4 electrodes touch");
    CHECK_CONTAINS(error({"mesh.radial_guards.radius=0.03"}), "must be at least inner_radius");
    CHECK_CONTAINS(error({"mesh.electrodes.height=0.1"}), "is for a 3D pipe");
    CHECK_CONTAINS(error({"mesh.height=0.1"}), "height: is required for a 3D pipe");
    CHECK_CONTAINS(error({"mesh.height=0.1", "mesh.electrodes.height=0.2"}), "beyond the pipe's ends");
    CHECK_CONTAINS(error({"mesh.height=0.1", "mesh.electrodes.height=0.03", "mesh.electrodes.rings=[0.04, 0.06]"}),
                   "touch at z");
    CHECK_CONTAINS(error({R"(model.earthed=["scren"])"}), "Did you mean \"screen\"?");
    CHECK_CONTAINS(error({R"(model.earthed=["electrode3"])"}), "is an electrode");
    CHECK_CONTAINS(error({"model.pairs=[[1, 2], [1, 5]]"}), "electrode 5, but the model has the electrodes 1 to 4");
    CHECK_CONTAINS(error({"model.output=series"}), "high_permittivity: is required to normalize");
    CHECK_CONTAINS(error({"model.high_permittivity=1"}), "the low and the high calibration would be equal");
    CHECK_CONTAINS(error({R"(mesh={"type": "disc", "radius": 1})"}), "has no boundary \"electrode1\"");
}

} // namespace
} // namespace lenz::test
