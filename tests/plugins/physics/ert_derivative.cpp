#include "support/harness.hpp"

#include <lenz/jacobian.hpp>

#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

const std::string coarseTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.1, "size": 0.04, "edge_size": 0.01, "electrodes": {"count": 8, "width": 0.02}},
    "model": {"type": "ert", "depth": 0.3, "materials": {"domain": {"conductivity": 2}}},
    "truth": {"inclusions": [{"shape": "circle", "center": [0.03, 0.01], "radius": 0.03, "material": {"conductivity": 5}}]}})";

TEST_CASE("the Jacobian agrees with finite differences for every block, order and kind of protocol") {
    const std::vector<Settings> variants{
        {},
        {"model.order=1"},
        {R"(model.instrument={"gain": [1, 1.1, 0.9, 1, 1, 1.2, 1, 0.7], "leakage": 0.02, "lead_resistance": 0.3})",
         "model.protocol.driven_electrodes=true", "model.drift=true", "truth.values.drift=1.2"},
        {R"(model.instrument={"drive_amplitude": 1.5, "leakage": [0.1, 0, 0, 0.02, 0.03, 0, 0, 0.01]})",
         "model.drift=true", R"(model.contact_impedance={"re": 0.01, "im": -0.02})"},
        {"model.movable_edges=true", "truth.values.electrode_widening=0.003", "model.protocol.driven_electrodes=true"},
        {"model.protocol.driven_electrodes=true"},
        {"model.protocol.drive=trigonometric"},
        {"model.protocol.drive=skip-2"},
        {R"(model.materials.domain.conductivity={"re": 2, "im": 1})", "model.protocol.driven_electrodes=true"},
        {R"(model.contact_impedance={"re": 0.01, "im": -0.02})", "model.protocol.drive=trigonometric"}};
    for (const Settings& settings : variants) {
        CAPTURE(&settings - variants.data());
        const auto [model, truth] = pipeline(coarseTank, settings).forwardModel();
        CHECK(derivativeError(*model, truth, 3e-4) < 1e-6);
    }
}

TEST_CASE("the Jacobian's columns over an inclusion sum to the series solution's derivative") {
    const Json references = reference("ert.json");
    for (const Json& disc : references["discs"]) {
        if (!disc.contains("derivative")) continue;
        CAPTURE(disc["name"].get<std::string>());
        const auto [model, truth] = pipeline(disc["pipeline"].dump()).forwardModel();
        const std::vector<int>& inclusions = model->parameters().blocks()[0].field->mesh->inclusions;
        Vector inside = Vector::Zero(truth.size());
        for (Index i = 0; i < std::ssize(inclusions); ++i) inside[i] = inclusions[i] == 0 ? 1 : 0;
        const Matrix dense = dynamic_cast<const Differentiable&>(*model).derivative(model->solve(truth))->dense();
        const ComplexVector found = unstack(dense * inside, model->channels().complex).head(16);

        // The first drive is electrodes 1 and 2. In a concentric disc, the second row is the first one turned.
        const ComplexVector first = complexList(disc["derivative"][0]);
        ComplexVector second(16);
        second << first.tail(1), first.head(15);
        if (disc["derivative"].size() > 1) second = complexList(disc["derivative"][1]);
        ComplexVector wanted(16);
        for (int m = 0; m < 16; ++m) wanted[m] = first[m] - first[(m + 1) % 16] - second[m] + second[(m + 1) % 16];
        CHECK(relativeError(found, wanted) < 0.002);
    }
}

TEST_CASE("the Jacobian is computed only for the responses that reciprocity leaves independent") {
    const auto coreRows = [](const Settings& settings) {
        const auto [model, truth] = pipeline(coarseTank, settings).forwardModel();
        return dynamic_cast<const Differentiable&>(*model).derivative(model->solve(truth))->factors().core.rows();
    };
    CHECK(coreRows({}) == 8 * 5 / 2);
    CHECK(coreRows({"model.protocol.drive=trigonometric"}) == 8 * 7 / 2);
}

} // namespace
} // namespace lenz::test
