#include "support/harness.hpp"

#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

const std::string tank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.1, "size": 0.03, "edge_size": 0.005, "electrodes": {"count": 8, "width": 0.02}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 2}}},
    "truth": {"inclusions": [{"shape": "box", "min": [0, 0.01], "max": [0.05, 0.04], "material": "air"}]}})";

ComplexMatrix byDrive(const Results& results, Index meters) {
    return results.data.values.reshaped(meters, results.data.values.size() / meters).transpose();
}

ComplexMatrix rowsOf(const Json& rows) {
    ComplexMatrix matrix(std::ssize(rows), std::ssize(rows[0]));
    for (Index i = 0; i < matrix.rows(); ++i) matrix.row(i) = complexList(rows[i]);
    return matrix;
}

TEST_CASE("at the defaults, every transfer resistance of a disc is within 0.2% of the series solution") {
    const Json references = reference("ert.json");
    for (const Json& disc : references["discs"]) {
        CAPTURE(disc["name"].get<std::string>());
        const ComplexMatrix wanted = rowsOf(disc["adjacent"]);
        const ComplexMatrix found =
            byDrive(pipeline(disc["pipeline"].dump()).simulate(), wanted.cols()).topRows(wanted.rows());
        CHECK(((found - wanted).array() / wanted.array()).abs().maxCoeff() < 0.002);
    }
}

TEST_CASE("swapping the drive and the meter leaves the transfer impedance as it is") {
    for (const std::string conductivity : {"2", R"({"re": 2, "im": 0.7})"}) {
        const ComplexMatrix data =
            byDrive(pipeline(tank, {"model.protocol.driven_electrodes=true",
                                    "model.materials.domain.conductivity=" + conductivity,
                                    "model.contact_impedance=[1, 2, 0.1, 0.01, 0.3, 0.02, 1e-4, 1]"})
                        .simulate(),
                    8);
        CHECK(relativeError(data, data.transpose()) < 1e-11);
    }
}

TEST_CASE("the schemes have their usual channels") {
    const auto count = [](const Settings& settings) { return pipeline(tank, settings).check().data; };
    CHECK(count({}) == 8 * 5);
    CHECK(count({"model.protocol.exclude=[3]"}) == 8 * 5 / 2);
    CHECK(count({"model.protocol.drive=opposite"}) == 8 * 4);
    CHECK(count({"model.protocol.drive=trigonometric"}) == 7 * 8);
    const Matrix labels =
        pipeline(tank, {R"(model.protocol={"drive": "skip-2", "measure": "skip-1"})"}).simulate().data.channels.labels;
    CHECK(labels.row(0) == Eigen::RowVector4d(1, 4, 3, 5));
}

TEST_CASE("trigonometric patterns give the eigenvalues of the resistance matrix") {
    const Json disc = reference("ert.json")["discs"][0];
    const ComplexMatrix found = byDrive(
        pipeline(disc["pipeline"].dump(), {R"(model.protocol={"drive": "trigonometric", "measure": "trigonometric"})"})
            .simulate(),
        15);
    const ComplexVector resistance = complexList(disc["resistance"][0]);
    ComplexMatrix wanted = ComplexMatrix::Zero(15, 15);
    for (int j = 0; j < 15; ++j) {
        const int harmonic = j / 2 + 1;
        for (int i = 0; i < 16; ++i)
            wanted(j, j) += resistance[i] * std::cos(std::numbers::pi * harmonic * i / 8) * (j == 14 ? 16.0 : 8.0);
    }
    CHECK(relativeError(found, wanted) < 0.001);
}

TEST_CASE("numbering clockwise mirrors the tank") {
    const Settings fine{"mesh.size=null", "mesh.edge_size=null"};
    Settings mirrored{"mesh.electrodes.clockwise=true", "truth.inclusions.0.min.1=-0.04",
                      "truth.inclusions.0.max.1=-0.01"};
    mirrored.insert(mirrored.end(), fine.begin(), fine.end());
    CHECK(relativeError(pipeline(tank, mirrored).simulate().data.values, pipeline(tank, fine).simulate().data.values) <
          1e-3);
}

TEST_CASE("a bad sensor or protocol is refused with its cause") {
    const Scratch scratch;
    const auto protocol = [&](const std::string& text) {
        return checkError(tank, {"model.protocol.file=" + scratch.write("survey.csv", text)});
    };
    CHECK_CONTAINS(checkError(tank, {"mesh.electrodes.width=0.08"}),
                   "mesh.electrodes.width: electrodes 1 and 2 overlap");
    CHECK_CONTAINS(checkError(tank, {"mesh.electrodes=null"}), "no boundary \"electrode1\"");
    CHECK_CONTAINS(checkError(tank, {"model.contact_impedance=[1, 2]"}), "has 2 values, but the mesh has 8 electrodes");
    CHECK_CONTAINS(checkError(tank, {"model.protocol.drive=adjacnet"}), "Did you mean \"adjacent\"?");
    CHECK_CONTAINS(checkError(tank, {"model.protocol.drive=skip-7"}), "can skip at most 6");
    CHECK_CONTAINS(checkError(tank, {"model.materials.domain=air"}), "no region conducts");
    CHECK_CONTAINS(checkError(tank, {"model.materials.water=air"}), "the mesh has no region \"water\"");
    CHECK_CONTAINS(protocol("a,b,m,n\n1,2,3,4\n1,2,9,4\n"),
                   "survey.csv, line 3, column m: electrode 9, but the mesh has 8 electrodes.");
    CHECK_CONTAINS(protocol("a,b,m,n\n1,1,3,4\n"),
                   "line 2, column b: the current enters and leaves by the same electrode");
    CHECK_CONTAINS(protocol("a,b,m,n\n0,1,2,3\n"), "electrodes count 1, 2, 3");
    CHECK_CONTAINS(protocol("drive,meter\n1,1\n"), "their table \"drives\" did not come with it");
}

} // namespace
} // namespace lenz::test
