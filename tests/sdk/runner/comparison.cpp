#include "support/decay_model.hpp"

#include <lenz/text.hpp>

#include <fmt/format.h>

namespace lenz::test {
namespace {

/// The level of the data 1 ... 1, 51, with errors of 1.
MethodResult levelAmongOutlier(const std::string& loss, const std::string& algorithm) {
    const Scratch scratch;
    std::string table = "t,value,error\n9,51,1\n";
    for (int t = 0; t < 9; ++t) table += fmt::format("{},1,1\n", t);
    return pipeline(decayPipeline(),
                    {"truth=null", "data.file=" + scratch.write("d.csv", table), "methods.0.loss=" + loss,
                     "methods.0.algorithm.type=" + algorithm, R"(methods.0.estimate=["amplitude"])",
                     R"(methods.0.start={"rate": 0, "amplitude": 20})"})
        .run()
        .methods[0];
}

TEST_CASE("a robust loss finds the M-estimate, and chi2 stays the plain mean square") {
    for (const std::string algorithm : {"gauss-newton", "levenberg-marquardt"}) {
        CHECK(levelAmongOutlier("null", algorithm).state.parameters[0] == doctest::Approx(6));
        const MethodResult huber = levelAmongOutlier("huber", algorithm);
        const double shift = 1.345 / 9; // Nine residuals balance the outlier's capped pull.
        CHECK(huber.status == Status::Converged);
        CHECK(huber.state.parameters[0] == doctest::Approx(1 + shift));
        CHECK(huber.chi2 == doctest::Approx((9 * shift * shift + std::pow(50 - shift, 2)) / 10));

        const double left = levelAmongOutlier("cauchy", algorithm).state.parameters[0] - 1;
        const auto pull = [](double residual) { return residual / (1 + std::pow(residual / 2.385, 2)); };
        CHECK(9 * pull(left) == within(pull(50 - left), 1e-4));
    }
}

TEST_CASE("a penalty measures from the prior, which values or an earlier method give") {
    const Settings heavy{
        R"(methods.1={"algorithm": "gauss-newton", "regularizer": {"type": "tikhonov", "weight": 1e14}})"};
    const auto result = [&](const std::string& prior) {
        return pipeline(decayPipeline(), {heavy[0], "methods.1.prior=" + prior}).run().methods[1].state.parameters;
    };
    CHECK(relativeError(result("null"), Eigen::Vector3d(1, 1, 0)) < 1e-6);
    CHECK(relativeError(result(R"({"rate": 2})"), Eigen::Vector3d(1, 2, 0)) < 1e-6);
    CHECK(relativeError(result("fit"), Eigen::Vector3d(3, 0.4, 0)) < 1e-6);
    CHECK_CONTAINS(checkError(decayPipeline(), {R"(methods.0.prior={"rate": 2})"}), "prior: needs a regularizer");
    CHECK_CONTAINS(checkError(decayPipeline(), {heavy[0], "methods.1.prior=fot"}),
                   "no earlier method is called \"fot\"");
}

TEST_CASE("methods share the first solve and Jacobian, and each is charged as if it ran alone") {
    const std::string step = R"({"algorithm": "one-step", "name": ")";
    const Settings three{"data.reference=true", "methods.0=" + step + "a\"}", "methods.1=" + step + "b\"}",
                         "methods.2=" + step + "c\"}"};
    const int before = decaySolves();
    const Results results = pipeline(decayPipeline(), three).run();
    // The data and the reference; the start and four differences; and each method's result.
    CHECK(decaySolves() - before == 2 + 5 + 3);
    for (const MethodResult& method : results.methods) {
        CHECK(method.work.solves == 6);
        CHECK(method.work.jacobians == 1);
        CHECK(method.state.parameters == results.methods[0].state.parameters);
    }
}

TEST_CASE("the comparison's table has a row for each method, also for one that failed") {
    const Scratch scratch;
    const Pipeline two =
        pipeline(decayPipeline(), {R"(methods.1={"name": "a, b", "algorithm": "one-step", "start": {"rate": 11}})",
                                   R"(output.writers=["csv"])"});
    two.write(two.run(), scratch / "out");
    const std::string table = readText(scratch / "out/comparison.csv");
    CHECK_CONTAINS(table, "method,algorithm,status,iterations,chi2,weight,solves,jacobians,seconds,relative_error\n"
                          "fit,gauss-newton,converged,");
    CHECK_CONTAINS(table, "\n\"a, b\",one-step,failed,0,nan,,1,0,");
}

} // namespace
} // namespace lenz::test
