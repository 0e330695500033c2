#include "support/function_problem.hpp"

#include <fmt/core.h>

namespace lenz::test {
namespace {

const std::vector<std::string> leastSquares{"gauss-newton", "levenberg-marquardt", "newton-cg",
                                            "lbfgs",        "nonlinear-cg",        "nonlinear-landweber"};

MethodResult minimize(const std::string& problem, const std::string& algorithm, const Settings& settings = {}) {
    static const Registry withClassics({buildPath("lib/lenz"), buildPath("tests/libraries/classic_problems.so")});
    const std::string json = fmt::format(
        R"({{"lenz": 1, "model": "{}", "data": {{"type": "target", "error": {{"absolute": 1}}}},
             "methods": [{{"algorithm": {{"type": "{}", "iterations": 30000, "tolerance": 1e-12}}}}]}})",
        problem, algorithm);
    return Pipeline::fromText(withClassics, json, settings).run().methods[0];
}

TEST_CASE("the nonlinear least-squares methods reach the minima of Rosenbrock, Powell and Bard") {
    for (const std::string& algorithm : leastSquares) {
        CAPTURE(algorithm);
        CHECK(relativeError(minimize("rosenbrock", algorithm).state.parameters, Eigen::Vector2d(1, 1)) < 1e-4);

        // The sum of squares is quartic about the origin, and starts at 215.
        const MethodResult powell = minimize("powell-singular", algorithm);
        CHECK(4 * powell.chi2 < 1e-6);
        CHECK(powell.state.parameters.norm() < 0.03);

        const MethodResult bard = minimize("bard", algorithm, {"methods.0.algorithm.iterations=100000"});
        CHECK(bard.status == Status::Converged);
        CHECK(15 * bard.chi2 == within(8.21487e-3, 1e-5));
        CHECK(relativeError(bard.state.parameters, Eigen::Vector3d(0.08241056, 1.133036, 2.343695)) < 1e-4);
    }
}

TEST_CASE("with a bound across Rosenbrock's valley, they stop on it") {
    for (const std::string& algorithm : leastSquares) {
        CAPTURE(algorithm);
        const MethodResult found = minimize("rosenbrock", algorithm, {"methods.0.bounds.x=[-2, 0.5]"});
        CHECK(found.status == Status::Converged);
        CHECK(relativeError(found.state.parameters, Eigen::Vector2d(0.5, 0.25)) < 1e-5);
    }
}

TEST_CASE("Morozov's principle stops at the first iterate at the noise level") {
    for (const std::string& algorithm : leastSquares) {
        CAPTURE(algorithm);
        const MethodResult found = minimize("powell-singular", algorithm, {"methods.0.algorithm.discrepancy=0.01"});
        CHECK(found.reason == "the misfit is at the noise level");
        CHECK(found.chi2 <= 0.01);
        CHECK(found.history.at(found.history.size() - 2).chi2 > 0.01);
    }
}

TEST_CASE("a frozen Jacobian is computed once, and Broyden's updates bring the same start much nearer the minimum") {
    const auto withSensitivity = [](const std::string& sensitivity) {
        return minimize("bard", "gauss-newton",
                        {"methods.0.sensitivity=" + sensitivity, R"(methods.0.start={"x": [0.1, 1, 2]})",
                         "methods.0.algorithm.iterations=3"});
    };
    const MethodResult frozen = withSensitivity("frozen");
    const MethodResult broyden = withSensitivity("broyden");
    const double least = 8.21487e-3 / 15;
    CHECK(frozen.work.jacobians == 1);
    CHECK(broyden.work.jacobians == 1);
    CHECK(frozen.chi2 < 1.1 * least);
    CHECK(broyden.chi2 - least < (frozen.chi2 - least) / 2);
    CHECK(withSensitivity(R"({"type": "frozen", "renew": 2})").work.jacobians == 2);
}

TEST_CASE("a prescribed linear step that raises the misfit is not called converged") {
    for (const char* algorithm :
         {R"("one-step")", R"({"type": "tsvd", "rank": 1})", R"({"type": "cgls", "discrepancy": 0})"}) {
        FunctionProblem problem(Vector::Constant(1, 2));
        problem.residual = [](const Vector& x) -> Vector { return x.array().atan(); };
        problem.jacobian = [](const Vector& x) -> Matrix { return 1 / (1 + x.array().square()); };
        CHECK(problem.solve(algorithm).status == Status::Stalled);
    }
}

TEST_CASE("a method that meets a NaN or a wrong Jacobian never claims to have converged") {
    std::vector<std::string> algorithms = leastSquares;
    algorithms.insert(algorithms.end(),
                      {"one-step", "back-projection", "tsvd", "landweber", "steepest-descent", "cgls"});
    for (const std::string& algorithm : algorithms) {
        CAPTURE(algorithm);
        const std::string type = '"' + algorithm + '"';
        FunctionProblem problem(Vector::Zero(2));
        problem.setLinear(Matrix::Identity(2, 2), Eigen::Vector2d(30, 40));
        problem.penaltyWeight = std::nullopt;
        problem.jacobian = [](const Vector&) { return Matrix::Constant(2, 2, std::nan("")); };
        CHECK_THROWS_WITH(problem.solve(type), "the Jacobian is not finite.");

        problem.jacobian = [](const Vector&) { return -Matrix::Identity(2, 2); };
        const Outcome uphill = problem.solve(type);
        CHECK(uphill.status == Status::Stalled);
        CHECK(uphill.best.chi2 <= 1250);
    }
}

} // namespace
} // namespace lenz::test
