#include "support/harness.hpp"

#include <lenz/sdk/regularized_system.hpp>

#include <Eigen/Cholesky>

#include <random>

namespace lenz::test {
namespace {

Matrix gaussian(Index rows, Index columns, unsigned seed) {
    std::mt19937 generator(seed);
    return Matrix::NullaryExpr(rows, columns, [&] { return std::normal_distribution()(generator); });
}

/// First differences of all unknowns but the last two, which are not penalized at all.
Matrix differencePenalty(Index size) {
    const Matrix differences = Matrix::Identity(size - 3, size) - Matrix::Identity(size, size).middleRows(1, size - 3);
    return differences.transpose() * differences;
}

TEST_CASE("the step in data space equals that of the dense normal equations") {
    const auto solver = registry().create<LinearSolver<double>>({});
    const Index size = 30;
    SparseMatrix repeats(24, 12);
    for (int i = 0; i < 24; ++i) repeats.insert(i, i % 12) = i % 3 - 1.5;
    const std::vector<std::shared_ptr<const Jacobian>> jacobians{
        denseJacobian(gaussian(12, size, 1)), denseJacobian(gaussian(50, size, 2)),
        product(repeats, denseJacobian(gaussian(12, size, 3))),
        appendRows(product(SparseMatrix(gaussian(40, 12, 4).sparseView()), denseJacobian(gaussian(12, size, 5))),
                   gaussian(2, size, 6).sparseView())};
    for (const auto& jacobian : jacobians) {
        for (const Matrix& curvature : {Matrix(Vector::LinSpaced(size, 1, 9).asDiagonal()), differencePenalty(size)}) {
            const Matrix dense = jacobian->dense();
            const Vector residual = gaussian(dense.rows(), 1, 7);
            const Vector gradient = curvature * gaussian(size, 1, 8);
            const Vector wanted = -(dense.transpose() * dense + 0.3 * curvature)
                                       .ldlt()
                                       .solve(dense.transpose() * residual + 0.3 * gradient);

            const LinearFit fit(*jacobian, residual);
            const RegularizedSystem system(fit, curvature.sparseView(), gradient, *solver);
            CHECK(relativeError(system.step(0.3), wanted) < 1e-10);
            CHECK(system.misfit(0.3) == within((dense * wanted + residual).squaredNorm(), 1e-10));
            CHECK(system.weightFor(system.misfit(0.3)) == within(0.3, 1e-6));
        }
    }
}

TEST_CASE("the step is the same from thin factors, from supernodes and from a solver that has none") {
    constexpr Index size = 200;
    const Matrix matrix = gaussian(70, size, 1);
    const Vector residual = gaussian(70, 1, 2);
    const LinearFit fit(*denseJacobian(matrix), residual);
    for (const Index band : {2, 60, 200}) {
        const Matrix curvature = Matrix::NullaryExpr(size, size, [&](Index i, Index j) {
            return i == j ? 2.0 * static_cast<double>(band) : std::abs(i - j) < band ? std::cos(i * j) : 0;
        });
        const Vector wanted =
            -(matrix.transpose() * matrix + 0.3 * curvature).ldlt().solve(matrix.transpose() * residual);
        for (const char* name : {"cholmod", "cg"}) {
            const auto solver = registry().createNamed<LinearSolver<double>>(name);
            const RegularizedSystem system(fit, curvature.sparseView(), Vector::Zero(size), *solver);
            CHECK(relativeError(system.step(0.3), wanted) < 1e-8);
            CHECK(relativeError(-system.gain(0.3) * residual, wanted) < 1e-8);
        }
    }
}

TEST_CASE("the discrepancy weight reaches the noise level, and stays sound when the errors are understated") {
    const Matrix blur = Matrix::NullaryExpr(400, 60, [](Index i, Index j) {
        return std::exp(-std::pow(static_cast<double>(i) / 40 - static_cast<double>(j) / 6, 2));
    });
    const Vector truth = 5 * (Vector::LinSpaced(60, 0, 6).array().sin());
    const auto solver = registry().create<LinearSolver<double>>({});
    for (const double noise : {0.9, 3.0}) {
        const LinearFit fit(*denseJacobian(blur), noise * gaussian(400, 1, 9) - blur * truth);
        const RegularizedSystem system(fit, sparseDiagonal(Vector::Ones(60)), Vector::Zero(60), *solver);
        const double weight = system.discrepancyWeight();
        if (noise < 1) CHECK(system.misfit(weight) == doctest::Approx(400));
        CHECK((system.step(weight) - truth).norm() < 0.2 * truth.norm());
    }
}

} // namespace
} // namespace lenz::test
