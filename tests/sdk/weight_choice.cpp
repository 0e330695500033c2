#include "support/harness.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/regularized_system.hpp>

#include <numbers>
#include <random>

namespace lenz::test {
namespace {

/// Deblurring with a penalty on differences, which leaves the mean free, solved densely.
struct Deblurring {
    explicit Deblurring(Index rows, double width = 1) {
        matrix = Matrix::NullaryExpr(rows, 30, [&](Index i, Index j) {
            return std::exp(-std::pow(
                (10 * static_cast<double>(i) / static_cast<double>(rows) - static_cast<double>(j) / 3) / width, 2));
        });
        std::mt19937 generator(3); // NOLINT(bugprone-random-generator-seed): a test must repeat.
        data = matrix * Vector(20 * Vector::LinSpaced(30, 0, 6).array().sin());
        for (double& datum : data) datum += std::normal_distribution()(generator);
        const Matrix differences = Matrix::Identity(29, 30) - Matrix::Identity(30, 30).bottomRows(29);
        curvature = differences.transpose() * differences;
        fit = LinearFit(*denseJacobian(matrix), -data);
    }

    RegularizedSystem system() const {
        return {fit, curvature.sparseView(), Vector::Zero(30), *registry().create<LinearSolver<double>>({})};
    }

    Matrix covariance(double weight) const {
        return solveSquare(matrix.transpose() * matrix + weight * curvature, Matrix::Identity(30, 30));
    }

    /// The logarithms of the misfit and of the penalty.
    Complex onCurve(double weight) const {
        const Vector x = covariance(weight) * (matrix.transpose() * data);
        return {std::log((matrix * x - data).squaredNorm()), std::log(x.dot(curvature * x))};
    }

    Matrix matrix;
    Vector data;
    Matrix curvature;
    LinearFit fit;
};

/// The best of weights that are 5% apart.
double bestWeight(const std::function<double(double)>& score) {
    const Vector weights = Vector::LinSpaced(280, std::log(1e-4), std::log(1e2)).array().exp();
    Index best = 0;
    weights.unaryExpr(score).minCoeff(&best);
    return weights[best];
}

TEST_CASE("cross-validation and the L-curve choose the weights that dense searches find") {
    const Deblurring problem(60);
    const double validated = bestWeight([&](double weight) {
        const Matrix left =
            Matrix::Identity(60, 60) - problem.matrix * problem.covariance(weight) * problem.matrix.transpose();
        return (left * problem.data).squaredNorm() / std::pow(left.trace(), 2);
    });
    CHECK(problem.system().crossValidationWeight().value_or(0) == within(validated, 0.06));

    const double corner = bestWeight([&](double weight) {
        const Complex before = problem.onCurve(weight) - problem.onCurve(weight / 1.05);
        const Complex after = problem.onCurve(weight * 1.05) - problem.onCurve(weight);
        return -std::arg(after / before) / std::abs(before + after);
    });
    CHECK(problem.system().cornerWeight().value_or(0) == within(corner, 0.06));
}

TEST_CASE("a few data that all say something give the L-curve no corner, and cross-validation no minimum") {
    const Deblurring problem(5, 0.5);
    CHECK(!problem.system().cornerWeight());
    CHECK(!problem.system().crossValidationWeight());
}

TEST_CASE("a strong signal in one weak mode is not taken for scatter") {
    const Vector values = Vector::LinSpaced(28, std::log(1e4), std::numbers::ln10).array().exp();
    Vector data = Vector::Constant(28, 0.8);
    data[0] = 5e5;
    data[27] = 300;
    const LinearFit fit(*denseJacobian(values.asDiagonal()), -data);
    const RegularizedSystem system(fit, sparseDiagonal(Vector::Ones(28)), Vector::Zero(28),
                                   *registry().create<LinearSolver<double>>({}));
    CHECK(system.misfit(system.discrepancyWeight()) < 2 * 28);
}

TEST_CASE("the variances and the resolution are the diagonals of their dense matrices") {
    for (const Index rows : {12, 60}) {
        Deblurring problem(rows);
        for (const double mass : {0.0, 0.1}) {
            problem.curvature.diagonal().array() += mass;
            const Matrix covariance = problem.covariance(0.7);
            CHECK(relativeError(problem.system().variances(0.7), covariance.diagonal()) < 1e-9);
            CHECK(relativeError(problem.system().resolution(0.7),
                                (covariance * problem.matrix.transpose() * problem.matrix).diagonal()) < 1e-9);
        }
    }
}

} // namespace
} // namespace lenz::test
