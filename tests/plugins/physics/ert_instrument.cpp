#include "support/harness.hpp"

#include <lenz/sdk/dense.hpp>

#include <fmt/core.h>

namespace lenz::test {
namespace {

const std::string wiredTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.1, "size": 0.03, "edge_size": 0.001, "electrodes": {"count": 4, "width": 0.03}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 2}}, "protocol": {"driven_electrodes": true}},
    "truth": {"inclusions": [{"shape": "box", "min": [0, 0.01], "max": [0.05, 0.04], "material": "air"}]}})";

ComplexVector wiredData(const Settings& settings) { return pipeline(wiredTank, settings).simulate().data.values; }

TEST_CASE("leads, leaks, gains and amplitudes give what a nodal analysis of their circuit does") {
    const Scratch scratch;
    std::string rows = "a,b,m,n\n";
    for (int i = 0; i < 9; ++i) rows += fmt::format("{},4,{},4\n", i / 3 + 1, i % 3 + 1);
    const Matrix body = wiredData({"model.protocol.file=" + scratch.write("body.csv", rows)}).real().reshaped(3, 3);

    // Nodes 0 to 3 are the electrodes, and 4 to 7 the leads' other ends.
    const Eigen::Vector4d leads(0.3, 0.1, 0.2, 0.5);
    const Eigen::Vector4d leaks(0.02, 0.3, 0.1, 0.05);
    Matrix againstLast(3, 4);
    againstLast << Matrix::Identity(3, 3), -Vector::Ones(3);
    const Matrix links = leads.cwiseInverse().asDiagonal();
    Matrix nodal(8, 8);
    nodal << againstLast.transpose() * solveSquare(body, againstLast) + links, -links, -links,
        links + Matrix(leaks.asDiagonal());
    const auto voltages = [&](Index source, Index sink) -> Vector {
        Matrix earthed = nodal;
        earthed.row(4 + sink) = Vector::Unit(8, 4 + sink);
        return solveSquare(earthed, Vector::Unit(8, 4 + source))
            .bottomRows(4)
            .cwiseProduct(Eigen::Vector4d(1, 1.1, 0.8, 1.3));
    };
    const Vector first = 0.9 * voltages(0, 1);
    const Vector second = 1.2 * voltages(3, 2);

    const ComplexVector found =
        wiredData({"model.protocol.file=" + scratch.write("some.csv", "a,b,m,n\n1,2,3,4\n1,2,1,2\n4,3,1,2\n4,3,3,4\n"),
                   R"(model.instrument={"lead_resistance": [0.3, 0.1, 0.2, 0.5], "leakage": [0.02, 0.3, 0.1, 0.05],
                              "gain": [1, 1.1, 0.8, 1.3], "drive_amplitude": [0.9, 1.2]})"});
    CHECK(relativeError(found, Eigen::Vector4cd(first[2] - first[3], first[0] - first[1], second[0] - second[1],
                                                second[2] - second[3])) < 1e-10);
}

TEST_CASE("an ideal instrument and edges that stay put change nothing, and a drift scales all data") {
    const ComplexVector plain = wiredData({});
    CHECK(relativeError(wiredData({"model.instrument={}", "model.movable_edges=true"}), plain) < 1e-10);
    CHECK(relativeError(wiredData({"model.drift=true", "truth.values.drift=1.25"}), 0.8 * plain) < 1e-10);
}

TEST_CASE("moved edges act as meshed ones do") {
    // Each plate grows by 4 mm, and the first by 2 mm more at its anticlockwise edge, which turns it by 0.573°.
    const ComplexVector meshed = wiredData(
        {"mesh.electrodes.width=[0.036, 0.034, 0.034, 0.034]", "mesh.electrodes.angles=[0.573, 90, 180, 270]"});
    const ComplexVector moved = wiredData({"model.movable_edges=true", "truth.values.electrode_widening=0.004",
                                           "truth.values.electrode_edges=[0, 0.002, 0, 0, 0, 0, 0, 0]"});
    CHECK(relativeError(moved, meshed) < 0.001);
    CHECK(relativeError(wiredData({}), meshed) > 0.05);
}

TEST_CASE("an instrument or edges that the model cannot have are refused") {
    const auto error = [](const Settings& settings) { return inputError([&] { wiredData(settings); }); };
    CHECK_CONTAINS(error({"model.instrument.gain=[1, 2]"}), "has 2 values, but the mesh has 4 electrodes");
    CHECK_CONTAINS(error({"model.instrument.drive_amplitude=[1, 2]"}), "has 2 values, but there are 4 drives");
    CHECK_CONTAINS(error({"model.instrument={}", "model.protocol.drive=trigonometric"}), "is for quadrupoles");
    CHECK_CONTAINS(error({"model.movable_edges=true", "mesh.electrodes.width=0", "model.protocol={}"}),
                   "is for plates on a 2D body");
    CHECK_CONTAINS(error({"model.movable_edges=true", "truth.values.electrode_widening=0.13"}),
                   "reaches the middle of a gap");
    CHECK_CONTAINS(error({"model.movable_edges=true", "truth.values.electrode_widening=-0.04"}), "has no width left");
}

} // namespace
} // namespace lenz::test
