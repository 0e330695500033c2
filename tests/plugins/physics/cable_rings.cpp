#include "cable_cases.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/log.hpp>

namespace lenz::test::cable {
namespace {

ComplexVector paperFlux(const Settings& settings) { return pipeline(paperCable, settings).simulate().data.values; }

TEST_CASE("the flux agrees with a solution to 50 digits") {
    for (const Json& item : cases("radial")) {
        const Results results = pipeline(ringPipeline(item["inputs"], item["inputs"]["rings_a_b_m"])).simulate();
        CHECK_MESSAGE(worstError(results.data.values, complexList(item["expected"]["flux_Wb"])) < 1e-13, item["name"]);
    }
}

TEST_CASE("the plotted field agrees with that solution") {
    for (const char* name : {"paper_ring", "two_rings"}) {
        const Json item = cases(name).front();
        const Json& inputs = item["inputs"];
        const Settings settings{"model.frequencies=[" + inputs["profile_frequency_Hz"].dump() + "]"};
        const Series profile = truthOf(pipeline(ringPipeline(inputs, inputs["rings_a_b_m"]), settings).simulate())
                                   .plots.at(2)
                                   .series.at(0);
        const ComplexVector wanted = complexList(item["expected"]["H_profile_A_per_m"]);
        for (Index i = 0; i < wanted.size(); ++i) {
            const std::size_t point = i * (profile.x.size() - 1) / (wanted.size() - 1);
            REQUIRE(std::abs(profile.x[point] - inputs["profile_radii_m"][i].get<double>()) < 1e-12);
            CHECK(std::abs(profile.y[point] - std::abs(wanted[i]) / 1000) < 1e-12);
        }
    }
}

TEST_CASE("at 1 microhertz the flux has the slope of the perturbation series") {
    const double wanted = cases("paper_ring_slope").front()["expected"]["dF_domega_at_0_Wb_s"][1];
    CHECK(std::abs(paperFlux({"model.frequencies=[1e-6]"})[0].imag() / (2e-6 * pi) / wanted - 1) < 1e-5);
}

TEST_CASE("at 100 GHz the flux is that of a thin skin") {
    const Complex gamma = std::sqrt(Complex(0, 2e11 * pi * 100 * mu0 * 4.1e6));
    const Complex wanted = 1000 * 2 * pi * 100 * mu0 * 0.0025 / gamma * (1.0 - 0.5 / (gamma * 0.0025));
    CHECK(std::abs(paperFlux({"model.frequencies=[1e11]"})[0] / wanted - 1.0) < 1e-9);
}

TEST_CASE("a ring of no width changes nothing, and one that fills the cable leaves air") {
    const ComplexVector solid = paperFlux({"model.rings=0", "truth=null"});
    for (const char* radius : {"0", "0.001", "0.0025"}) {
        const std::string same = radius;
        CHECK(worstError(paperFlux({"truth.values.inner=" + same, "truth.values.outer=" + same}), solid) < 1e-14);
    }
    CHECK(worstError(paperFlux({"truth.values.inner=0", "truth.values.outer=0.0025"}),
                     ComplexVector::Constant(4, 1000 * mu0 * pi * 0.0025 * 0.0025)) < 1e-14);
}

TEST_CASE("the ready materials give the flux of a cable without one bundle, and count its 19 wires") {
    for (const auto& [model, level, millitesla] : {std::tuple("1", 0, "50"), {"2", 2, "200"}, {"3", 3, "500"}}) {
        const std::string name = std::string("model") + model;
        const Json item = cases("one_bundle_missing_" + name + "_" + millitesla + "mT").front();
        Json json = Json::parse(ringPipeline(item["inputs"], item["inputs"]["rings_a_b_m"]));
        json["model"].erase("material");
        json["model"]["include"] = sourcePath("configs/cable-materials/" + name + ".json").string();
        const Results results = pipeline(json.dump()).simulate();
        CHECK(worstError(results.data.values.middleRows(10 * level, 10), complexList(item["expected"]["flux_Wb"])) <
              1e-6);
        CHECK(valueIn<double>(truthOf(results).derived, "missing_wires") == doctest::Approx(19));
        CHECK(results.warnings.empty());
    }
}

TEST_CASE("the cable's derivative agrees with differences") {
    const auto errorOf = [](const Pipeline& source) {
        const auto [model, parameters] = source.forwardModel();
        return derivativeError(*model, parameters, 1e-6);
    };
    const std::string radii = R"(truth.values={"inner": [0.0004, 0.0017], "outer": [0.0008, 0.0021]})";
    const std::string fractions = R"(truth.values={"lost": [0.1, 0.2, 0.1], "position": [0.2, 0.3, 0.6]})";
    CHECK(errorOf(pipeline(paperCable, {"model.rings=2", radii})) < 1e-7);
    CHECK(errorOf(pipeline(paperCable, {"model.rings=2", radii, "model.material.conductivity=0"})) < 1e-7);
    CHECK(errorOf(pipeline(paperCable, {"model.rings=0", "truth=null", "model.frequencies=[1e6]"})) < 1e-7);
    CHECK(errorOf(config("cable-levels.json", {"model.rings=3", fractions})) < 1e-6);
}

TEST_CASE("an impossible cable is refused with the cause") {
    const auto refusal = [](const Settings& settings) { return inputError([&] { paperFlux(settings); }); };
    CHECK_CONTAINS(refusal({"truth.values.outer=0.003"}), "outer: is 0.003, but the model allows 0 to 0.0025 m");
    CHECK_CONTAINS(refusal({"truth.values.inner=0.002"}), "ring 1, from 0.002 to 0.0015 m, has its inner radius above");
    CHECK_CONTAINS(refusal({"model.rings=2"}), "ring 2, from 0.001 to 0.0015 m, does not lie outside the ring before");
    CHECK_CONTAINS(refusal({"model.frequencies=null"}), "model.frequencies: is required");
    CHECK_CONTAINS(refusal({"model.frequencies=[5,5]"}), "is listed twice");
    CHECK_CONTAINS(refusal({"model.material=null"}), "needs either a \"material\" or \"levels\"");
    CHECK_CONTAINS(refusal({"model.material=null", R"(model.levels=[{"induction": 1}, {"induction": 1}])"}),
                   "repeats an earlier level");
}

TEST_CASE("an active material is solved, with a warning") {
    std::ignore = takeWarnings();
    const Results results = pipeline(paperCable, {"model.material.conductivity_slope=-200"}).simulate();
    REQUIRE(results.warnings.size() == 1);
    CHECK_CONTAINS(results.warnings[0], "is active: at 5000 Hz its conductivity has the real part -2.183e+06 S/m");
    CHECK(results.data.values(3).imag() > 0);

    const Settings wrongSign{R"(model.material.permeability={"re": 100, "im": 20})"};
    CHECK_CONTAINS(pipeline(paperCable, wrongSign).simulate().warnings.at(0), "loss is negative");
}

} // namespace
} // namespace lenz::test::cable
