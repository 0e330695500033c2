#include "cable_cases.hpp"

namespace lenz::test::cable {
namespace {

Results inspect(const std::string& loops, Settings settings = {}) {
    const std::filesystem::path example = sourcePath("examples/cable-inspection");
    settings.push_back("data.file=" + (example / loops).string());
    return Pipeline::fromFile(registry(), example / "inspect.json", settings).run();
}

TEST_CASE("the example's loops give the material, and 19 missing wires at 1.6 mm") {
    const Results results = inspect("damaged.csv");
    const Vector tabulated = Vector{{8.43799e-5, 1.0495e-4, 1.60883e-4, 3.18907e-4}} / mu0;
    CHECK(worstError(valuesOf(results.methods.front().state, "permeability"), tabulated) < 0.01);
    CHECK(results.methods.front().state.derived.empty());

    const State& found = results.methods.back().state;
    CHECK(valueIn<std::string>(found.derived, "verdict") == "damaged");
    CHECK(valueIn<double>(found.derived, "missing_wires_standard_error") < 0.3);
    CHECK(std::abs(valueIn<double>(found.derived, "missing_wires") - 19) <
          3 * valueIn<double>(found.derived, "missing_wires_standard_error"));
    CHECK(firstOf(found, "ring_radius_standard_error") < 1e-4);
    CHECK(std::abs(firstOf(found, "ring_radius") - 0.0016) < 3 * firstOf(found, "ring_radius_standard_error"));
}

TEST_CASE("an intact cable is reported as intact, unless the data are too poor to tell") {
    for (const char* loops : {"sound.csv", "reference.csv"}) {
        const MethodResult result = inspect(loops).methods.back();
        CHECK(result.status == Status::Converged);
        CHECK(valueIn<std::string>(result.state.derived, "verdict") == "intact");
    }
    const State vague = inspect("sound.csv", {"data.error=0.1"}).methods.back().state;
    CHECK(valueIn<std::string>(vague.derived, "verdict") == "inconclusive");
}

TEST_CASE("loops are refused by a model with another field") {
    CHECK_CONTAINS(inputError([] { inspect("sound.csv", {"model.field=1000"}); }), "gives the flux for 1 A/m");
}

/// The example's methods on simulated flux with 0.3% of noise, where the fit is told neither material nor noise.
class Inspections {
public:
    Inspections(double lost, double position)
        : truth_("truth.values=" + Json{{"lost", lost}, {"position", position}}.dump()) {}

    State next() {
        const Settings settings{"data.file=" + measure("cable.csv", truth_),
                                "data.reference=" + measure("reference.csv", "truth=null"), "data.format=null",
                                R"(methods.1.algorithm={"type": "grid-search", "points": 10})"};
        const std::filesystem::path example = sourcePath("examples/cable-inspection/inspect.json");
        return Pipeline::fromFile(registry(), example, settings).run().methods.back().state;
    }

private:
    std::string measure(const std::string& name, const std::string& truth) {
        const Dataset data =
            config("cable-levels.json", {truth, "data.noise=0.003", "data.seed=" + std::to_string(++seed_)})
                .simulate()
                .data;
        std::string table = "induction,frequency,re,im\n";
        for (Index i = 0; i < data.channels.size(); ++i) {
            const Json row{data.channels.labels(i, 0), data.channels.labels(i, 1), data.values(i).real(),
                           data.values(i).imag()};
            table += row.dump().substr(1, row.dump().size() - 2) + "\n";
        }
        return scratch_.write(name, table);
    }

    std::string truth_;
    int seed_ = 0;
    Scratch scratch_;
};

TEST_CASE("the error bars of an inspection match its scatter, and false alarms are rare" *
          doctest::test_suite("full")) {
    constexpr int trials = 300;
    const double inner = 0.0025 * std::sqrt(0.4 * 6 / 7);
    const double centre = (inner + std::hypot(inner, 0.0025 / std::sqrt(7))) / 2;
    Inspections damaged(1.0 / 7, 0.4);
    Inspections sound(0, 0.5);
    Vector squares = Vector::Zero(2);
    int intact = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const State found = damaged.next();
        squares[0] += std::pow((valueIn<double>(found.derived, "missing_wires") - 19) /
                                   valueIn<double>(found.derived, "missing_wires_standard_error"),
                               2);
        squares[1] +=
            std::pow((firstOf(found, "ring_radius") - centre) / firstOf(found, "ring_radius_standard_error"), 2);
        intact += static_cast<int>(valueIn<std::string>(sound.next().derived, "verdict") == "intact");
    }
    const Vector ratios = (squares / trials).cwiseSqrt();
    MESSAGE("scatter over error bar: wires ", ratios[0], ", radius ", ratios[1], "; intact: ", intact, " of ", trials);
    CHECK(worstError(ratios, Vector::Ones(2)) < 0.15);
    CHECK(intact >= 0.98 * trials);
}

} // namespace
} // namespace lenz::test::cable
