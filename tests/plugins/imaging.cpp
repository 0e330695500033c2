#include "support/harness.hpp"

namespace lenz::test {
namespace {

const Settings coarseDemo{"mesh.size=0.016", "mesh.edge_size=0.004"};

Results runDemo(const Settings& settings) { return config("demo.json", coarseDemo + settings).run(); }

/// The demo's bar has a quarter of the water's conductivity, and its rod three times it.
void checkObjects(const State& state, double water = 0.02) {
    CHECK(imageAt(state, {-0.06, 0}) < 0.7 * water);
    CHECK(imageAt(state, {0.055, -0.03}) > 1.4 * water);
    CHECK(imageAt(state, {0.03, 0.09}) == within(water, 0.25));
}

TEST_CASE("the maps of a coarse parametrization cover the image's own cells, and say what those of the cells do") {
    const Results results = runDemo({R"(output.diagnostics=["coverage", "resolution"])", R"(methods=[
        {"name": "cells", "algorithm": "one-step", "regularizer": "laplacian"},
        {"algorithm": "one-step", "regularizer": "laplacian", "parametrization": {"type": "coarse", "size": 0.02}}])"});
    for (std::size_t i = 0; i < 2; ++i) {
        const Map& fine = results.methods[0].state.maps.at(i);
        const Map& coarse = results.methods[1].state.maps.at(i);
        CAPTURE(fine.name);
        REQUIRE(coarse.field == fine.field);
        const Vector logRatios = coarse.values.cwiseQuotient(fine.values).array().log().abs();
        CHECK(fine.field->weights.dot(logRatios) / fine.field->weights.sum() < 0.5);
    }
}

TEST_CASE("the demo's methods all find both objects, and total variation comes closest") {
    const Results results = runDemo({});
    for (const MethodResult& method : results.methods) {
        CAPTURE(method.name);
        CHECK(method.status == Status::Converged);
        checkObjects(method.state);
    }
    const auto error = [&](int method) { return numberIn(results.methods[method].metrics, "relative_error"); };
    CHECK(error(2) < error(1));
    CHECK(error(1) < error(0));
    CHECK(results.methods[1].chi2 == within(1, 0.05));
    CHECK(truthOf(results).parameters.size() != results.methods[0].state.parameters.size());
}

TEST_CASE("the general regularizers give an image at their defaults, linear or not") {
    for (const std::string regularizer : {"tikhonov", "laplacian", "noser", "matern", "tv"}) {
        CAPTURE(regularizer);
        const Results results = runDemo({"data.error=0.02", "methods.2=null", "methods.0.regularizer=" + regularizer,
                                         "methods.1.regularizer=" + regularizer});
        checkObjects(results.methods[0].state);
        checkObjects(results.methods[1].state);
        CHECK(numberIn(results.methods[0].details, "linear_chi2") > 0.99);
        CHECK(results.methods[1].chi2 == within(1, 0.05));
    }
}

TEST_CASE("absolute imaging finds the level, the objects and the contacts from a wrong start") {
    const Results results = runDemo(
        {R"(data={"error": 0.001, "model": {"type": "ert", "depth": 0.07, "protocol": {"driven_electrodes": true},
        "materials": {"domain": {"conductivity": 0.02}}, "contact_impedance": [3, 1, 1, 1, 0.3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}})",
         "model.materials.domain.conductivity=0.1", "model.contact_impedance=0.5",
         R"(methods=[{"algorithm": "gauss-newton", "regularizer": "laplacian", "estimate": ["conductivity", "contact_impedance"]}])"});
    checkObjects(results.methods[0].state);
    Vector contacts = Vector::Ones(16);
    contacts[0] = 3;
    contacts[4] = 0.3;
    CHECK(relativeError(valuesOf(results.methods[0].state, "contact_impedance"), contacts) < 0.03);
}

TEST_CASE("complex data give an image of the susceptivity too") {
    const Results results =
        runDemo({R"(model.materials.domain.conductivity={"re": 0.02, "im": 0})", "methods.2=null", "methods.0=null",
                 R"(truth.inclusions.1.material.conductivity={"re": 0.06, "im": 0.03})"});
    State state = results.methods[0].state;
    checkObjects(state);
    state.layout.part(state.parameters, 0) = valuesOf(state, "susceptivity");
    CHECK(imageAt(state, {0.055, -0.03}) > 0.015);
    CHECK(std::abs(imageAt(state, {-0.06, 0})) < 0.003);
}

TEST_CASE("the contrast parametrization takes an insulator and a metal to its limits") {
    const Results results = runDemo(
        {"truth.inclusions.0.material=air", "truth.inclusions.1.material.conductivity=1e3", "data.error=0.005",
         R"(methods=[{"algorithm": "gauss-newton", "regularizer": "matern", "parametrization": {"type": "contrast", "most_contrast": 0.9}}])"});
    const State& state = results.methods[0].state;
    CHECK(imageAt(state, {-0.06, 0}) == doctest::Approx(0.02 / 19).scale(0));
    CHECK(imageAt(state, {0.055, -0.03}) == doctest::Approx(0.02 * 19));
    checkObjects(state);
}

TEST_CASE("where the contrast is strong, a linear image stops short of the noise level and is the better for it") {
    const Settings linear{"methods.2=null", "methods.1.algorithm=one-step",
                          R"(methods.1.regularizer={"type": "noser", "weight": 500})"};
    const Results results = runDemo(linear);
    CHECK(numberIn(results.methods[1].details, "linear_chi2") < 2);
    CHECK(numberIn(results.methods[0].metrics, "correlation") >
          numberIn(results.methods[1].metrics, "correlation") + 0.1);
}

TEST_CASE("data of the wrong sign end with a warning, and a linear step from far off is not taken") {
    const Scratch scratch;
    const Dataset data = config("demo.json", coarseDemo).simulate().data;
    std::string table = "value\n";
    for (const Complex value : data.values.reshaped()) table += std::to_string(-value.real()) + "\n";
    const Results reversed = runDemo({"truth=null", "data.reference=null", "data.file=" + scratch.write("d.csv", table),
                                      "data.order=model", "methods.2=null", "methods.0=null"});
    CHECK_CONTAINS(reversed.warnings.at(reversed.warnings.size() - 1), "opposite sign");

    const MethodResult far =
        runDemo({"data.reference=null", "methods.2=null", "methods.1=null", "methods.0.regularizer=laplacian",
                 R"(data.model={"type": "ert", "depth": 0.07, "materials": {"domain": {"conductivity": 0.02}}})",
                 "model.materials.domain.conductivity=0.4"})
            .methods[0];
    CHECK(far.status == Status::Stalled);
    CHECK(far.chi2 == far.history[0].chi2);
}

TEST_CASE("finite differences give the image that the adjoint gives") {
    const Results results =
        runDemo({"mesh.size=0.08", "mesh.edge_size=0.04", "mesh.electrodes.count=8", "model.order=1",
                 R"(methods=[{"name": "a", "algorithm": "one-step", "regularizer": "noser", "sensitivity": "adjoint"},
                    {"name": "b", "algorithm": "one-step", "regularizer": "noser", "sensitivity": "finite-difference"}])"});
    CHECK(relativeError(results.methods[1].state.parameters, results.methods[0].state.parameters) < 1e-5);
}

TEST_CASE("a threshold labels the objects, and finds none in plain water") {
    const Settings methods{"methods.2=null", R"(methods.2={"algorithm": "threshold", "start": "smooth"})"};
    MethodResult objects = runDemo(methods).methods.back();
    for (std::size_t i = 0; i < objects.labels.size(); ++i)
        objects.state.parameters[static_cast<Index>(i)] = static_cast<int>(objects.labels[i]);
    CHECK(imageAt(objects.state, {-0.06, 0}) == 1);
    CHECK(imageAt(objects.state, {0.055, -0.03}) == 2);
    CHECK(imageAt(objects.state, {0.03, 0.09}) == 0);
    const std::vector<Label> water = runDemo({methods[0], methods[1], "truth.inclusions=[]"}).methods.back().labels;
    CHECK(std::ranges::count(water, Label::Background) == std::ssize(objects.labels));
}

TEST_CASE("the ready tank pipelines find the objects of their own truths" * doctest::test_suite("full")) {
    for (const std::string name : {"kit4.json", "ktc2023.json"}) {
        const Results results = config(name).run();
        const State& image = results.methods[1].state;
        CHECK(imageAt(image, {-0.045, 0.03}) < 0.01);
        CHECK(imageAt(image, {0.045, -0.04}) > 0.04);
    }
}

} // namespace
} // namespace lenz::test
