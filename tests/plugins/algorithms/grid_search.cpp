#include "support/function_problem.hpp"

namespace lenz::test {
namespace {

TEST_CASE("grid-search finds the deepest of many minima, and skips points without a solution") {
    FunctionProblem problem(Vector{{0.1, 0.2}}, Vector::Zero(2), Vector::Ones(2));
    problem.residual = [](const Vector& x) {
        if (x[0] > x[1]) throw Infeasible("out of order.");
        return Vector{{std::sin(20 * (x[0] - 0.61)), x[0] - 0.61, x[1] - 0.83}};
    };
    const Outcome outcome = problem.solve(R"("grid-search")");
    CHECK((outcome.best.unknowns - Vector{{0.61, 0.83}}).norm() < 1e-12);
    CHECK(numberIn(outcome.details, "points") == 50 * 50);
    CHECK(numberIn(outcome.details, "feasible_points") == 50.0 * 51 / 2);

    problem.cancel = true;
    CHECK(problem.solve(R"("grid-search")").status == Status::Limit);
}

TEST_CASE("grid-search refuses what it cannot search") {
    const auto refusal = [](FunctionProblem problem) { return inputError([&] { problem.solve(R"("grid-search")"); }); };
    CHECK_CONTAINS(refusal(FunctionProblem(Vector::Zero(2))), "\"x\" is unbounded");
    CHECK_CONTAINS(refusal(FunctionProblem(Vector::Zero(9), Vector::Zero(9), Vector::Ones(9))), "each of 9 unknowns");
}

} // namespace
} // namespace lenz::test
