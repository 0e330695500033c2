#include "support/harness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>

namespace lenz::test {
namespace {

const std::string calibratedTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.1, "size": 0.02, "edge_size": 0.002, "electrodes": {"count": 12, "width": 0.02}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 0.01}}, "contact_impedance": 0.3, "movable_edges": true,
              "instrument": {"leakage": 1e-5}},
    "methods": [{"algorithm": "levenberg-marquardt", "parametrization": "uniform", "noise_model": "redundancy"}]})";

constexpr double channelNoise = 0.01;
constexpr double electrodeNoise = 0.02;
constexpr double drivenNoise = 0.1;
constexpr int faultyElectrode = 5;

/// Every adjacent pair under every pair of electrodes, with noise in the channels and in the electrodes' voltages.
std::string noisyFrame(const Scratch& scratch, Settings settings) {
    std::string rows = "a,b,m,n\n";
    for (int a = 1; a <= 12; ++a) {
        for (int b = a + 1; b <= 12; ++b) {
            for (int m = 1; m <= 12; ++m) rows += fmt::format("{},{},{},{}\n", a, b, m, m % 12 + 1);
        }
    }
    settings.push_back("model.protocol.file=" + scratch.write("protocol.csv", rows));
    const Dataset exact = pipeline(calibratedTank, settings).simulate().data;
    std::mt19937_64 random(1); // NOLINT(bugprone-random-generator-seed): a test must repeat.
    std::normal_distribution<double> normal;
    std::map<std::array<double, 3>, double> voltages;
    std::string text = "a,b,m,n,value\n";
    for (Index i = 0; i < exact.channels.size(); ++i) {
        const Vector row = exact.channels.labels.row(i);
        const auto noiseAt = [&](double electrode) {
            const double usual = electrode == row[0] || electrode == row[1] ? drivenNoise : electrodeNoise;
            return voltages
                .try_emplace({row[0], row[1], electrode},
                             (electrode == faultyElectrode ? 20 : 1) * usual * normal(random))
                .first->second;
        };
        double value = exact.values(i).real() + channelNoise * normal(random);
        value += noiseAt(row[2]);
        value -= noiseAt(row[3]);
        text += fmt::format("{},{}\n", fmt::join(row.begin(), row.end(), ","), value);
    }
    return "data.file=" + scratch.write("frame.csv", text);
}

TEST_CASE("redundant data give the size of each kind of noise, and name the faulty electrode") {
    const Scratch scratch;
    // The objects are not in the model, so the estimate cannot rest on a good fit.
    const std::string frame = noisyFrame(
        scratch, {"model.instrument=null",
                  R"(truth.inclusions=[{"shape": "circle", "center": [0.04, 0], "radius": 0.03, "material": "air"}])"});
    const Results results = pipeline(calibratedTank, {frame, "data.error.absolute=0.02", "model.instrument=null",
                                                      "methods.0.algorithm.iterations=0"})
                                .run();
    const Quantities& found = results.methods[0].details;
    CHECK(numberIn(found, "redundant_data") == 66 * 12 - 66);
    CHECK(0.02 * numberIn(found, "channel_noise") == within(channelNoise, 0.25));
    CHECK(numberIn(found, "electrode_noise") == within(electrodeNoise, 0.25));
    CHECK(numberIn(found, "driven_electrode_noise") == within(drivenNoise, 0.25));
    CHECK(valueIn<std::vector<double>>(found, "noisy_sensors") == std::vector<double>{faultyElectrode});
}

TEST_CASE("a frame of water gives the electrodes' width, the gains, the leakage and the amplitudes, despite a faulty "
          "electrode") {
    const Scratch scratch;
    const Vector gains = 1 + 0.01 * Eigen::ArrayXd::LinSpaced(12, 0, 22).sin();
    const Vector amplitudes = 1 + 0.02 * Eigen::ArrayXd::LinSpaced(66, 0, 65).sin();
    const std::string frame = noisyFrame(
        scratch,
        {"mesh.electrodes.width=0.024", "model.instrument.leakage=3e-5",
         fmt::format("model.instrument.gain=[{}]", fmt::join(gains.begin(), gains.end(), ",")),
         fmt::format("model.instrument.drive_amplitude=[{}]", fmt::join(amplitudes.begin(), amplitudes.end(), ","))});
    const Results results =
        pipeline(
            calibratedTank,
            {frame, "data.error.absolute=0.02", "methods.0.algorithm.tolerance=1e-3",
             R"(methods.0.estimate=["conductivity", "contact_impedance", "electrode_widening", "electrode_edges", "leakage", "gain", "drive_amplitude"])"})
            .run();
    const State& found = results.methods[0].state;
    const auto shape = [](const Vector& values) -> Vector { return values / values.mean(); };
    CHECK(valuesOf(found, "electrode_widening")[0] == within(0.004, 0.15));
    CHECK(valuesOf(found, "leakage")[0] == within(3e-5, 0.1));
    CHECK(relativeError(shape(valuesOf(found, "gain")), shape(gains)) < 0.002);
    CHECK(relativeError(shape(valuesOf(found, "drive_amplitude")), shape(amplitudes)) < 0.002);
    CHECK(valuesOf(found, "conductivity")[0] == within(0.01, 0.01));
}

TEST_CASE("an uncertain parameter's error no longer counts as misfit") {
    const Scratch scratch;
    const std::string frame = noisyFrame(
        scratch, {"model.contact_impedance=[0.3, 0.33, 0.3, 0.27, 0.3, 0.3, 0.3, 0.32, 0.3, 0.3, 0.29, 0.3]"});
    const auto chi2 = [&](const std::string& uncertain) {
        return pipeline(calibratedTank,
                        {frame, "data.error.absolute=0.02", "methods.0.algorithm.tolerance=1e-3",
                         R"(methods.0.noise_model={"type": "redundancy", "directions": 66, "uncertain": )" + uncertain +
                             "}"})
            .run()
            .methods[0]
            .chi2;
    };
    CHECK(chi2("{}") > 30);
    CHECK(chi2(R"({"contact_impedance": {"relative": 0.1}, "conductivity": {"relative": 0.001, "length": 0.02}})") < 2);
}

TEST_CASE("data without redundancy keep their stated errors, with a warning") {
    const Scratch scratch;
    const Results results =
        pipeline(calibratedTank,
                 {"model.instrument=null", "data.error.absolute=2", "methods.0.algorithm.iterations=0",
                  "data.file=" + scratch.write("few.csv", "a,b,m,n,value\n1,2,3,4,-5\n1,2,5,6,-1\n7,12,3,9,2\n")})
            .run();
    CHECK(relativeError(results.methods[0].fit.errors, Vector::Constant(3, 2)) < 1e-12);
    CHECK_CONTAINS(results.warnings.at(0), "the stated errors stand");
}

TEST_CASE("an uncertainty must name a parameter, and give a field's correlation length") {
    const auto error = [](const std::string& setting) {
        return checkError(calibratedTank, {"data.type=simulate", "methods.0.noise_model.uncertain." + setting});
    };
    CHECK_CONTAINS(error("gian.absolute=1"), "Did you mean \"gain\"?");
    CHECK_CONTAINS(error("conductivity.relative=0.1"), "length: is required for a field");
    CHECK_CONTAINS(error("gain.length=1"), "is for a field");
}

} // namespace
} // namespace lenz::test
