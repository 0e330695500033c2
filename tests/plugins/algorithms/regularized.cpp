#include "support/harness.hpp"

#include <fmt/format.h>

namespace lenz::test {
namespace {

Results smallTank(const std::string& methods, Settings settings = {}) {
    settings.insert(settings.begin(),
                    {"mesh.size=0.025", "mesh.edge_size=0.012", "model.order=1", "methods=" + methods});
    return config("demo.json", settings).run();
}

TEST_CASE("four algorithms and two cheaper Jacobians, which minimize one objective, find the same image") {
    std::vector<std::string> methods;
    for (const char* type : {"gauss-newton", "newton-cg", "lbfgs", "nonlinear-cg"}) {
        methods.push_back(fmt::format(R"({{"algorithm": {{"type": "{}", "tolerance": 1e-7}},
                                           "regularizer": {{"type": "laplacian", "weight": 300}}}})",
                                      type));
    }
    for (const char* sensitivity : {R"({"type": "frozen", "renew": 2})", R"({"type": "broyden", "renew": 2})"}) {
        methods.push_back(fmt::format(
            R"({{"name": "{}", "algorithm": {{"type": "gauss-newton", "tolerance": 1e-7}}, "sensitivity": {},
                                           "regularizer": {{"type": "laplacian", "weight": 300}}}})",
            methods.size(), sensitivity));
    }
    const Results results = smallTank(fmt::format("[{}]", fmt::join(methods, ",")), {"data.error=0.01"});
    for (const MethodResult& method : results.methods) {
        CAPTURE(method.name);
        CHECK(method.chi2 < method.history.at(0).chi2 / 10);
        CHECK(relativeError(method.state.parameters, results.methods[0].state.parameters) < 0.01);
    }
}

TEST_CASE("the descent methods bring an open weight to where Gauss-Newton has it") {
    const Results results = smallTank(R"([{"algorithm": "gauss-newton", "regularizer": "laplacian"},
                                          {"algorithm": "newton-cg", "regularizer": "laplacian"},
                                          {"algorithm": "lbfgs", "regularizer": "laplacian"}])",
                                      {"data.error=0.01"});
    for (const MethodResult& method : results.methods) {
        CAPTURE(method.name);
        CHECK(method.status == Status::Converged);
        CHECK(method.weight.value_or(-1) == within(results.methods[0].weight.value_or(0), 0.15));
    }
}

TEST_CASE("primal-dual steps reach the minimum of total variation that reweighting creeps towards") {
    for (const char* regularizer :
         {R"({"type": "tv", "weight": 100})",
          R"({"type": "sum", "weight": 50, "terms": [{"type": "tv", "isotropic": false, "weight": 2}, "tikhonov"]})"}) {
        const Results results =
            smallTank(fmt::format(R"([{{"algorithm": {{"type": "primal-dual", "tolerance": 1e-7}}, "regularizer": {0}}},
                            {{"algorithm": {{"type": "gauss-newton", "tolerance": 1e-7, "iterations": 300}}, "regularizer": {0}}}])",
                                  regularizer),
                      {"data.error=0.01", "mesh.electrodes.count=8"});
        CHECK(results.methods[0].status == Status::Converged);
        CHECK(relativeError(results.methods[0].state.parameters, results.methods[1].state.parameters) < 0.01);
        CHECK(results.methods[0].iterations() < results.methods[1].iterations());
    }
}

TEST_CASE("the L-curve and cross-validation need no errors, and give images near that of the discrepancy principle") {
    const auto method = [](const char* rule) {
        return fmt::format(
            R"({{"name": "{0}", "algorithm": "gauss-newton", "regularizer": {{"type": "laplacian", "weight": "{0}"}}}})",
            rule);
    };
    const double usual =
        numberIn(smallTank("[" + method("discrepancy") + "]", {"data.error={\"of_rms\": 0.02}"}).methods[0].metrics,
                 "correlation");
    const Results results = smallTank("[" + method("l-curve") + "," + method("gcv") + "]",
                                      {"data.error={\"of_rms\": 0.0002}", "data.noise={\"of_rms\": 0.02}"});
    for (const MethodResult& chosen : results.methods) CHECK(numberIn(chosen.metrics, "correlation") > 0.9 * usual);
}

TEST_CASE("with errors far too small, stopping early still ends before the image is noise") {
    const Results results = smallTank(
        R"([{"algorithm": "cgls"}, {"algorithm": "tsvd"}, {"algorithm": "lbfgs"}, {"algorithm": "newton-cg"}])",
        {"data.error={\"of_rms\": 0.0002}", "data.noise={\"of_rms\": 0.02}"});
    for (const MethodResult& method : results.methods) {
        CAPTURE(method.name);
        CHECK(numberIn(method.metrics, "correlation") > 0.6);
    }
}

TEST_CASE("a Newton method that has more unknowns than data and no regularizer gets a warning") {
    CHECK_CONTAINS(fmt::format("{}", fmt::join(smallTank(R"([{"algorithm": "one-step"}])").warnings, " ")),
                   "and no regularizer");
}

TEST_CASE("the diagnostics show a tank that is seen best at its rim") {
    const Results results =
        smallTank(R"([{"algorithm": "one-step", "regularizer": "tikhonov"}])",
                  {R"(output.diagnostics=["picard", "generalized-values", "resolution", "posterior-deviation"])"});
    const State& state = results.methods[0].state;
    // Reciprocity leaves 16 · 13 / 2 independent data.
    CHECK(state.plots.at(1).series.at(0).y.size() == 104);
    const Vector values = Vector::Map(state.plots[1].series[0].y.data(), 104);
    const double filters = (1 / (1 + results.methods[0].weight.value_or(0) / values.array().square())).sum();
    CHECK(numberIn(state.derived, "resolved_values") == doctest::Approx(filters));
    const Vector distances = state.maps.at(0).field->points.colwise().norm();
    Index middle = 0;
    Index rim = 0;
    distances.minCoeff(&middle);
    (distances.array() - 0.12).abs().minCoeff(&rim);
    CHECK(state.maps.at(0).values[rim] < state.maps.at(0).values[middle] / 2);
    CHECK(state.maps.at(1).name == "deviation");
}

} // namespace
} // namespace lenz::test
