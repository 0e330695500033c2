#include "support/function_problem.hpp"

#include <lenz/sdk/newton_step.hpp>

#include <random>

namespace lenz::test {
namespace {

/// 100 noisy values of a blurred pulse on 150 unknowns from 0 to 1. The blur is severely ill-conditioned.
FunctionProblem blurredPulse(double noise, unsigned seed) {
    const Matrix blur = Matrix::NullaryExpr(
        100, 150, [&](Index i, Index j) { return std::exp(-std::pow((1.5 * i - j) / 15, 2)) / noise; });
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal;
    const Vector data =
        blur.middleCols(60, 12).rowwise().sum() + Vector(Vector::NullaryExpr(100, [&] { return normal(generator); }));
    FunctionProblem problem(Vector::Zero(150), Vector::Zero(150), Vector::Ones(150));
    problem.setLinear(blur, data);
    return problem;
}

/// Of the step from 0: the steepest descent that the bounds still allow, over the penalty's slope at a bound.
double remainingSlope(const FunctionProblem& problem, const NewtonStep& step) {
    const Vector& x = step.change;
    const Vector slope = problem.jacobian(x).transpose() * problem.residual(x) / step.weight + x;
    return ((x - slope).cwiseMax(0).cwiseMin(1) - x).cwiseAbs().maxCoeff();
}

} // namespace

TEST_CASE("a bounded Newton step meets the optimality conditions at any weight") {
    for (const double weight : {1e4, 1e2, 1.0, 1e-2}) {
        FunctionProblem problem = blurredPulse(0.03, 1);
        problem.penaltyWeight = weight;
        const NewtonStep step = NewtonStepper(registry(), 0).step(problem, problem.evaluate(problem.start()));
        CAPTURE(weight);
        CHECK(remainingSlope(problem, step) < 1e-4);
        CHECK(step.misfit == doctest::Approx(problem.residual(step.change).squaredNorm()));
    }
}

TEST_CASE("a bounded Newton step with an open weight comes near the noise level") {
    for (unsigned seed = 0; seed < 8; ++seed) {
        FunctionProblem problem = blurredPulse(0.03, seed);
        problem.penaltyWeight.reset();
        const NewtonStep step = NewtonStepper(registry(), 0).step(problem, problem.evaluate(problem.start()));
        CAPTURE(seed);
        CHECK(remainingSlope(problem, step) < 1e-4);
        // The noise level is 100, or what this draw leaves at the truth, within a standard deviation.
        Vector truth = Vector::Zero(150);
        truth.segment(60, 12).setOnes();
        CHECK(step.misfit > 100 - 14);
        CHECK(step.misfit < std::max(100.0, problem.residual(truth).squaredNorm()) + 14);
    }
}

} // namespace lenz::test
