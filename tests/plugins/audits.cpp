#include "support/harness.hpp"

#include <lenz/log.hpp>

#include <nlohmann/json.hpp>

#include <numeric>
#include <random>

namespace lenz::test {
namespace {

const std::string auditedTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 1, "size": 0.2, "edge_size": 0.05, "electrodes": {"count": 16, "width": 0.15}},
    "model": {"type": "ert", "order": 1, "materials": {"domain": {"conductivity": 1}}},
    "truth": {"inclusions": [{"shape": "circle", "center": [0.55, 0.2], "radius": 0.3, "material": {"conductivity": 0.01}}]},
    "methods": [{"algorithm": {"type": "gauss-newton", "iterations": 0}, "regularizer": "laplacian"}]})";

struct Verdict {
    Quantities figures;
    std::string warnings;

    std::vector<double> dead() const { return valueIn<std::vector<double>>(figures, "dead_sensors"); }
};

/// The exact data of a tank with a large insulator near its wall.
Dataset soundData(const Settings& settings = {}) { return pipeline(auditedTank, settings).simulate().data; }

Verdict audit(const Dataset& data) {
    const Results results = pipeline(auditedTank, {"truth=null"}).withData(data).run();
    Verdict verdict{results.quality.figures};
    for (const std::string& warning : results.warnings) {
        if (warning.starts_with(data.source)) verdict.warnings += warning + '\n';
    }
    return verdict;
}

TEST_CASE("the quality report finds what was done to the data, and nothing in sound ones") {
    static const Dataset sound = soundData();
    Dataset data = sound;
    const Matrix& labels = data.channels.labels;
    const auto uses = [&](Index row, int electrode) { return (labels.row(row).array() == electrode).any(); };
    SUBCASE("sound") {
        const Verdict verdict = audit(data);
        CHECK(verdict.warnings == "");
        CHECK(verdict.dead().empty());
        CHECK(numberIn(verdict.figures, "reciprocal_pairs") == 104);
        CHECK(numberIn(verdict.figures, "worst_reciprocity_error") < 1e-8);
    }
    SUBCASE("one of each reciprocal pair is 2% high, and half of the meters are turned round") {
        for (Index row = 0; row < labels.rows(); ++row) {
            if (labels(row, 0) < labels(row, 2)) data.values(row) *= 1.02;
            if (row % 2 == 0) continue;
            data.channels.labels.row(row).tail(2).reverseInPlace();
            data.values(row) *= -1;
        }
        const Verdict verdict = audit(data);
        CHECK(numberIn(verdict.figures, "reciprocal_pairs") == 104);
        CHECK(numberIn(verdict.figures, "reciprocity_error") == doctest::Approx(0.02 / 1.01).scale(0));
    }
    SUBCASE("one electrode reads nearly nothing, one reads noise, and one has no values") {
        std::mt19937 random(3); // NOLINT(bugprone-random-generator-seed): a test must repeat.
        for (Index row = 0; row < labels.rows(); ++row) {
            if (uses(row, 5)) data.values(row) *= 1e-3;
            if (labels(row, 2) == 12 || labels(row, 3) == 12)
                data.values(row) = std::normal_distribution(0.0, 9.0)(random);
            if (uses(row, 9)) data.values(row) = std::numeric_limits<double>::quiet_NaN();
        }
        const Verdict verdict = audit(data);
        CHECK(Json(verdict.dead()).dump() == "[5.0,9.0,12.0]");
        CHECK_CONTAINS(verdict.warnings, "electrode 5 seems dead");
    }
    SUBCASE("the opposite sign, in millivolts") {
        data.values *= -1000;
        const Verdict verdict = audit(data);
        CHECK_CONTAINS(verdict.warnings, "the opposite sign");
        CHECK_CONTAINS(verdict.warnings, "times the model's. Check their unit");
        CHECK(numberIn(verdict.figures, "ratio_to_model") == within(1000, 0.15));
        CHECK(verdict.dead().empty());
    }
    SUBCASE("each drive's values stand in the order of the electrodes, instead of turning with it") {
        std::vector<Index> order(labels.rows());
        std::iota(order.begin(), order.end(), 0);
        for (Index drive = 0; drive < 16; ++drive)
            std::rotate(&order[13 * drive], &order[13 * drive] + drive % 13, &order[13 * drive] + 13);
        data.values = data.values(order, 0).eval();
        CHECK_CONTAINS(audit(data).warnings, "in other rows");
    }
}

TEST_CASE("magnitudes that pass for signed values get a hint") {
    Dataset data = soundData({"model.protocol.drive=opposite"});
    data.values = data.values.cwiseAbs();
    CHECK_CONTAINS(audit(data).warnings, "set data.use to \"amplitude\"");
    data.part = "amplitude";
    CHECK(audit(data).warnings == "");
}

TEST_CASE("errors given in percent, and data in another unit than their reference, get a hint") {
    const Dataset data = soundData();
    const auto warnings = [](const Pipeline& measured) { return Json(measured.run().warnings).dump(); };
    CHECK_CONTAINS(warnings(pipeline(auditedTank, {"truth=null", "data.error=3"}).withData(data)),
                   "each error is at least 300% of its value");
    const Pipeline sound = pipeline(auditedTank, {"truth=null", "data.error=0.03"});
    Dataset millivolts = data;
    millivolts.values *= 1000;
    CHECK_CONTAINS(warnings(sound.withData(millivolts, {data})), "is 1e+03 times its reference");
    CHECK(warnings(sound.withData(data, {data})) == "[]");
    CHECK_CONTAINS(checkError(auditedTank, {"data.change=ratio"}), "data.change: needs a \"reference\"");
}

} // namespace
} // namespace lenz::test
