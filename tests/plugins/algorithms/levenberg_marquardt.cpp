#include "support/function_problem.hpp"

#include <numbers>

namespace lenz::test {
namespace {

const std::string marquardt = R"("levenberg-marquardt")";

/// Orthonormal columns: the basis of the discrete cosine transform.
Matrix cosineBasis(int rows, int columns) {
    Matrix basis(rows, columns);
    for (int j = 0; j < columns; ++j) {
        for (int i = 0; i < rows; ++i) basis(i, j) = std::cos(std::numbers::pi * (i + 0.5) * j / rows);
        basis.col(j).normalize();
    }
    return basis;
}

TEST_CASE("levenberg-marquardt gives NIST's certified values and standard errors for Misra1a") {
    const Vector x{{77.6, 114.9, 141.1, 190.8, 239.9, 289.0, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760.0}};
    const Vector y{{10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.40, 75.47, 81.78}};
    FunctionProblem problem(Vector{{500, 1e-4}});
    problem.errorsGiven = false;
    problem.residual = [&](const Vector& b) -> Vector { return b[0] * (1 - (-b[1] * x.array()).exp()) - y.array(); };
    problem.jacobian = [&](const Vector& b) {
        Matrix slopes(x.size(), 2);
        for (Index i = 0; i < x.size(); ++i) {
            slopes(i, 0) = 1 - std::exp(-b[1] * x[i]);
            slopes(i, 1) = b[0] * x[i] * std::exp(-b[1] * x[i]);
        }
        return slopes;
    };
    const Outcome outcome = problem.solve(marquardt);
    CHECK(outcome.status == Status::Converged);
    CHECK(std::abs(outcome.best.unknowns[0] / 2.3894212918e2 - 1) < 1e-6);
    CHECK(std::abs(outcome.best.unknowns[1] / 5.5015643181e-4 - 1) < 1e-6);
    CHECK(std::abs(outcome.covarianceFactor.row(0).norm() / 2.7070075241 - 1) < 1e-5);
    CHECK(std::abs(outcome.covarianceFactor.row(1).norm() / 7.2668688436e-6 - 1) < 1e-5);
}

TEST_CASE("levenberg-marquardt finds the point that meets the Karush-Kuhn-Tucker conditions of an ill-posed problem") {
    constexpr int size = 15;
    for (const double condition : {1e2, 1e4, 1e6}) {
        CAPTURE(condition);
        const Matrix left = cosineBasis(80, size);
        const Matrix right = cosineBasis(size, size);
        const Vector strengths = Vector::LinSpaced(size, 0, -std::log(condition)).array().exp();
        // The data are made to give the wanted point a gradient that presses it against its bounds.
        Vector wanted = Vector::LinSpaced(size, -0.8, 0.9);
        Vector gradient = Vector::Zero(size);
        for (const int i : {0, 3, 4, 9, 14}) {
            wanted[i] = i % 2 == 0 ? 1 : -1;
            gradient[i] = -wanted[i] / (condition * condition);
        }
        const Matrix matrix = left * Matrix(strengths.asDiagonal() * right.transpose());
        const Vector misfit = left * Vector(Vector(right.transpose() * gradient).cwiseQuotient(strengths));
        FunctionProblem problem(Vector::Zero(size), -Vector::Ones(size), Vector::Ones(size));
        problem.setLinear(1e3 * matrix, 1e3 * (matrix * wanted - misfit));
        const Outcome outcome = problem.solve(marquardt);
        CHECK(outcome.status == Status::Converged);
        CHECK((outcome.best.unknowns - wanted).norm() < 1e-4);
    }
}

TEST_CASE("levenberg-marquardt honours a penalty") {
    const Vector strengths = Vector::LinSpaced(20, 100, 1);
    const Vector data = 0.5 * strengths;
    FunctionProblem problem(Vector::Zero(20));
    problem.setLinear(strengths.asDiagonal(), data);

    SUBCASE("a given weight gives Tikhonov's filter factors") {
        problem.penaltyWeight = 400;
        const Outcome outcome = problem.solve(marquardt);
        const Vector stiffness = strengths.array().square() + 400;
        CHECK((outcome.best.unknowns - strengths.cwiseProduct(data).cwiseQuotient(stiffness)).norm() < 1e-5);
        CHECK(outcome.covarianceFactor.row(19).norm() == doctest::Approx(1 / std::sqrt(401)));
    }
    SUBCASE("an open weight brings the misfit to the noise level") {
        problem.penaltyWeight.reset();
        CHECK(problem.solve(marquardt).best.chi2 == within(1, 0.01));
    }
}

TEST_CASE("levenberg-marquardt keeps out of where the model has no solution") {
    double edge = 0;
    FunctionProblem problem(Vector{{50.0}});
    problem.residual = [&](const Vector& x) {
        if (x[0] <= edge) throw Infeasible("beyond the edge.");
        return Vector{{std::log(x[0] / 2)}};
    };
    problem.jacobian = [](const Vector& x) { return Matrix{{1 / x[0]}}; };
    CHECK(problem.solve(marquardt).best.unknowns[0] == doctest::Approx(2));

    edge = 3;
    const Outcome blocked = problem.solve(marquardt);
    CHECK(blocked.status == Status::Stalled);
    CHECK(blocked.best.unknowns[0] == doctest::Approx(3));
}

TEST_CASE("an unknown that the data do not see has a huge error, and one between equal bounds has none") {
    FunctionProblem problem(Vector::Zero(3), Vector{{-9, -9, 0}}, Vector{{9, 9, 0}});
    problem.setLinear(Matrix{{4, 0, 4}}, Vector{{8.0}});
    const Outcome outcome = problem.solve(marquardt);
    CHECK((outcome.best.unknowns - Vector{{2, 0, 0}}).norm() < 1e-8);
    CHECK(outcome.covarianceFactor.row(0).norm() == doctest::Approx(0.25));
    CHECK(outcome.covarianceFactor.row(1).norm() > 1e9);
    CHECK(outcome.covarianceFactor.row(2).norm() == 0);

    problem.cancel = true;
    CHECK(problem.solve(marquardt).status == Status::Limit);
}

} // namespace
} // namespace lenz::test
