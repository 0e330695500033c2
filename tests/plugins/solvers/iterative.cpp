#include "support/harness.hpp"

#include <lenz/solver.hpp>

#include <numbers>

namespace lenz::test {
namespace {

/// The lower triangle of the five-point Laplacian on a square, plus `shift` on the diagonal.
SparseMatrix laplacian(int side, double shift = 0) {
    Entries entries;
    for (int i = 0; i < side * side; ++i) {
        entries.emplace_back(i, i, 4 + shift);
        if (i % side > 0) entries.emplace_back(i, i - 1, -1);
        if (i >= side) entries.emplace_back(i, i - side, -1);
    }
    return sparseMatrix(side * side, side * side, entries);
}

/// A sum of its eigenvectors, and the solution for that right side with `shift` on the diagonal.
std::pair<ComplexMatrix, ComplexMatrix> exactPair(int side, Complex shift) {
    ComplexMatrix load = ComplexMatrix::Zero(side * side, 1);
    ComplexMatrix solution = load;
    for (int wave = 1; wave < side; wave += 2) {
        const double step = std::numbers::pi * wave / (side + 1);
        const Vector sine = (step * Vector::LinSpaced(side, 1, side)).array().sin();
        for (int i = 0; i < side * side; ++i) {
            load(i) += sine[i % side] * sine[i / side];
            solution(i) += sine[i % side] * sine[i / side] / (4 - 4 * std::cos(step) + shift);
        }
    }
    return {load, solution};
}

template <class Scalar = double>
std::shared_ptr<LinearSolver<Scalar>> solverFrom(const std::string& json, const SolverContext& context = {}) {
    return registry().create<LinearSolver<Scalar>>(
        json.empty() ? Options() : registry().parse(json, option::component("solver", "", LinearSolver<Scalar>::kind)),
        context);
}

std::string failureOf(const std::string& json, const SparseMatrix& matrix) {
    try {
        std::ignore = solverFrom(json)->factorize(matrix)->solve(Matrix::Ones(matrix.rows(), 1));
    } catch (const Infeasible& cause) {
        return cause.what();
    }
    return "";
}

TEST_CASE("each iterative solver finds the exact solution, and a better preconditioner takes fewer iterations") {
    const auto [load, wanted] = exactPair(60, 0);
    Matrix loads(load.rows(), 3);
    loads << load.real(), Vector::Zero(load.rows()), Vector::Unit(load.rows(), 7);
    int before = 1000;
    for (const std::string name : {"cg", "incomplete-cholesky", "multigrid"}) {
        CAPTURE(name);
        const auto answer = solveFrom(*solverFrom('"' + name + '"')->factorize(laplacian(60)), loads, {});
        CHECK(relativeError(answer.solutions.col(0), wanted) < 1e-8);
        CHECK(answer.solutions.col(1).isZero(0));
        CHECK(answer.iterations < before / 2);
        before = answer.iterations;
    }
}

TEST_CASE("multigrid solves a complex symmetric system") {
    const Complex shift(0.01, 0.02);
    Sparse<Complex> matrix = laplacian(40).cast<Complex>();
    matrix.diagonal().array() += shift;
    const Complex turn(1, 0.5);
    matrix *= turn;
    const auto [load, wanted] = exactPair(40, shift);
    CHECK(relativeError(solverFrom<Complex>(R"("multigrid")")->factorize(matrix)->solve(turn * load), wanted) < 1e-8);
}

TEST_CASE("a good guess saves iterations") {
    const auto [load, wanted] = exactPair(60, 0);
    const auto prepared = solverFrom(R"("multigrid")")->factorize(laplacian(60));
    const int cold = solveFrom(*prepared, load.real(), {}).iterations;
    CHECK(solveFrom(*prepared, load.real(), wanted.real()).iterations == 0);
    CHECK(solveFrom(*prepared, load.real(), (1 + 1e-6) * wanted.real()).iterations <= cold / 2);
}

TEST_CASE("the default solver is direct for a small system and iterative for a large one") {
    const auto iterations = [](const std::string& json, const SolverContext& context) {
        return solveFrom(*solverFrom(json, context)->factorize(laplacian(20)), Matrix::Ones(400, 1), {}).iterations;
    };
    CHECK(iterations("", {100'000, 3}) == 0);
    CHECK(iterations("", {1'000'000, 2}) == 0);
    CHECK(iterations("", {1'000'000, 3}) > 0);
    CHECK(iterations(R"("cholmod")", {1'000'000, 3, true}) == 0);
}

TEST_CASE("an iterative solve that fails names the cause") {
    CHECK_CONTAINS(failureOf(R"("cg")", laplacian(20, -1)), "the matrix is not positive definite");
    CHECK_CONTAINS(failureOf(R"("multigrid")", laplacian(20, -1)), "not positive definite");
    CHECK_CONTAINS(failureOf(R"("multigrid")", laplacian(20, -5)), "not positive definite");
    CHECK_CONTAINS(failureOf(R"({"type": "multigrid", "iterations": 2})", laplacian(20)),
                   "did not converge: after 2 iterations");
    const SolverContext edges{.edges = std::make_shared<EdgeStructure>()};
    CHECK_CONTAINS(inputError([&] { solverFrom(R"("multigrid")", edges); }), "these are edge elements");
}

} // namespace
} // namespace lenz::test
