#include "support/harness.hpp"

#include <lenz/log.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

/// The exact capacitances of a case of the reference, as an instrument with a gain and an offset in each channel, or an
/// ideal one, would record them.
std::string recorded(const std::string& name, double gains = 0, double offsets = 0) {
    const Json references = reference("ect.json");
    const Json& rows =
        (*std::ranges::find_if(references["cases"], [&](const Json& own) { return own["name"] == name; }))["maxwell"];
    std::string text = "drive,sense,value (pF)\n";
    for (int i = 0; i < 8; ++i) {
        for (int j = i + 1; j < 8; ++j) {
            const double exact = -1e12 * (rows.size() > 1 ? rows[i][j] : rows[0][j - i]).get<double>();
            text += fmt::format("{},{},{}\n", i + 1, j + 1, (1 + gains * std::sin(i + 3 * j)) * exact + offsets * j);
        }
    }
    return text;
}

Pipeline measured(Settings settings) {
    settings.insert(settings.begin(),
                    {"lenz=1", "model.depth=1", "mesh.size=0.005", "mesh.edge_size=0.0002", "data.error=0.0005",
                     R"(methods=[{"algorithm": "gauss-newton", "regularizer": "tv"}])"});
    return config("rigs/capacitance-pipe.json", settings);
}

TEST_CASE("exact data put an off-centre rod within 4 mm, and its area within 25%") {
    const Scratch scratch;
    const MethodResult found = measured({"mesh.size=null", "mesh.edge_size=null", "model.high_permittivity=3",
                                         "data.file=" + scratch.write("rod.csv", recorded("offcentre_rod_3")),
                                         "data.reference=" + scratch.write("empty.csv", recorded("empty"))})
                                   .run()
                                   .methods[0];
    CHECK(found.status == Status::Converged);
    const Field& field = *found.state.layout.blocks()[0].field;
    const Vector excess = found.state.parameters.array() - 1;
    const Vector rod = (excess.array() > excess.maxCoeff() / 2).select(field.weights, 0);
    const double area = std::numbers::pi * 0.013 * 0.013;
    const double distance = (field.points * rod / rod.sum() - Eigen::Vector2d(0.016, 0.009)).norm();
    const double fraction = numberIn(found.state.derived, "volume_fraction") * field.weights.sum() / area;
    MESSAGE("off by ", distance, " m, area ratio ", rod.sum() / area, ", by the volume fraction ", fraction);
    CHECK(distance < 0.004);
    CHECK(std::abs(rod.sum() / area - 1) < 0.25);
    CHECK(std::abs(fraction - 1) < 0.1);
}

TEST_CASE("calibration frames cancel each channel's gain and, in the parallel model, its offset") {
    const Scratch scratch;
    for (const auto& [change, offsets] : {std::pair("parallel", 0.3), {"series", 0.0}}) {
        const auto frame = [&](const std::string& name) {
            return scratch.write(name + ".csv", recorded(name, 0.3, offsets));
        };
        const MethodResult found =
            measured({"model.high_permittivity=80", "data.file=" + frame("full_1p8"),
                      "data.reference=" + frame("empty"), "data.high_reference=" + frame("full_80"),
                      std::string("data.change=") + change,
                      R"(methods.0={"algorithm": "gauss-newton", "parametrization": "uniform"})"})
                .run()
                .methods[0];
        CHECK(found.fit.quantity == "normalized capacitance");
        CHECK(numberIn(found.state.derived, "permittivity_mean") == within(1.8, 0.005));
    }
}

TEST_CASE("a model gives normalized capacitances as an instrument would work them out") {
    const Json cases = reference("ect.json")["cases"];
    const auto row = [&](int index) -> Eigen::ArrayXd {
        return complexList(cases[index]["maxwell"][0]).real().tail(7);
    };
    const auto simulated = [](const std::string& model) -> Vector {
        return measured({"model.high_permittivity=80", "model.output=" + model, "truth.values.permittivity=1.8"})
            .simulate()
            .data.values.real()
            .topRows(7);
    };
    CHECK(relativeError(simulated("parallel"), Vector((row(1) - row(0)) / (row(2) - row(0)))) < 0.005);
    CHECK(relativeError(simulated("series"), Vector((1 / row(1) - 1 / row(0)) / (1 / row(2) - 1 / row(0)))) < 0.005);
}

TEST_CASE("the volume fraction of a sharp layer is its share of the bore, under every mixing rule") {
    for (const std::string rule : {"maxwell-garnett", "parallel", "series"}) {
        const Results results =
            config("ect-stratified.json", {"model.mixing=" + rule, "data=null", "mesh.edge_size=0.002"}).simulate();
        CHECK(numberIn(truthOf(results).derived, "volume_fraction") == within(0.2, 0.002));
    }
}

TEST_CASE("calibration frames that cannot serve are refused, with the cause") {
    const Scratch scratch;
    const std::string empty = scratch.write("empty.csv", recorded("empty"));
    const std::string full = scratch.write("full.csv", recorded("full_1p8"));
    const auto calibrated = [&](const Settings& more) {
        Settings settings{"mesh.size=0.02",
                          "mesh.edge_size=0.005",
                          "model.high_permittivity=1.8",
                          "data.file=" + full,
                          "data.reference=" + empty,
                          "data.high_reference=" + full,
                          "methods.0.algorithm.iterations=0"};
        settings.insert(settings.end(), more.begin(), more.end());
        return measured(settings);
    };
    const auto error = [&](const Settings& more) {
        return inputError([&] { std::ignore = calibrated(more).check(); });
    };
    const auto high = [&](const std::string& text) { return "data.high_reference=" + scratch.write("high.csv", text); };
    CHECK(error({}) == "");
    CHECK_CONTAINS(error({"data.high_reference=" + empty}), "the high reference equals the low one");
    CHECK_CONTAINS(error({high(recorded("empty", 0.001))}), "within their errors");
    const std::string first = recorded("empty").substr(0, recorded("empty").find("\n1,3"));
    CHECK_CONTAINS(error({high(first + "\n1,3,2\n")}), "high.csv, line 2: the high reference equals the low one here");
    CHECK_CONTAINS(error({"data.reference=null"}), "needs \"reference\", the low frame, too");
    CHECK_CONTAINS(error({"model.high_permittivity=null"}), "it says what filled the bore");
    CHECK_CONTAINS(error({"data.change=ratio"}), "it has no use for data.high_reference");
    CHECK_CONTAINS(error({"data.high_reference=null", "data.change=series"}), "it needs data.high_reference");
    CHECK_CONTAINS(error({"data.file=" + scratch.write("d.csv", "drive,sense,value\n1,9,1\n")}),
                   "line 2, column sense: electrode 9, but the model has the electrodes 1 to 8");
    std::ignore = takeWarnings();
    const Results swapped = calibrated({"data.reference=" + full, "data.high_reference=" + empty}).run();
    CHECK_CONTAINS(fmt::format("{}", fmt::join(swapped.warnings, " ")), "seem to be swapped");
}

TEST_CASE("each phantom of the configs is found" * doctest::test_suite("full")) {
    for (const std::string name : {"ect", "ect-ring", "ect-stratified", "ect-square", "ect-water", "ect-3d"}) {
        CAPTURE(name);
        const Results results = config(name + ".json").run();
        const MethodResult& last = results.methods.back();
        const double fraction =
            numberIn(last.state.derived, "volume_fraction") / numberIn(truthOf(results).derived, "volume_fraction");
        MESSAGE(name, ": correlation ", numberIn(last.metrics, "correlation"), ", volume ratio ", fraction);
        CHECK(last.status == Status::Converged);
        CHECK(numberIn(last.metrics, "correlation") > 0.6);
        if (name != "ect-3d") CHECK(std::abs(fraction - 1) < 0.05);
    }
}

} // namespace
} // namespace lenz::test
