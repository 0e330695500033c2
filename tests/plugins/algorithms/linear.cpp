#include "support/function_problem.hpp"

#include <lenz/sdk/dense.hpp>

#include <fmt/core.h>

namespace lenz::test {
namespace {

/// A blurred line of 40 samples of unequal size, seen by 12 data.
struct Blur {
    Blur() {
        const Vector edges = Vector::LinSpaced(41, 0, 1).array().pow(1.5);
        field->weights = edges.tail(40) - edges.head(40);
        field->points = (edges.tail(40) + edges.head(40)).transpose() / 2;
        matrix = Matrix::NullaryExpr(12, 40, [&](Index i, Index j) {
            return 3000 * field->weights[j] *
                   std::exp(-std::pow(12 * field->points(j) - static_cast<double>(i), 2) / 2);
        });
        data = matrix * Vector((7 * field->points).array().sin().transpose()) +
               Vector::LinSpaced(12, 0, 30).array().cos().matrix();
        roots = field->weights.cwiseSqrt();
        svd = singularSystem(matrix * roots.cwiseInverse().asDiagonal());
    }

    Outcome solve(const std::string& algorithm, double lowest = -1e9) const {
        FunctionProblem problem(Vector::Zero(40), Vector::Constant(40, lowest), {}, field);
        problem.setLinear(matrix, data);
        problem.penaltyWeight = weight;
        return problem.solve(algorithm);
    }

    /// Σ f (uᵀd / σ) v, in the metric of the samples' sizes.
    Vector filtered(const Eigen::ArrayXd& factors) const {
        const Vector parts = factors * (svd.left.transpose() * data).array() / svd.values.array();
        return (svd.right * parts).cwiseQuotient(roots);
    }

    Vector downhill(const Vector& x) const {
        return (matrix.transpose() * (data - matrix * x)).cwiseQuotient(field->weights);
    }

    std::shared_ptr<Field> field = std::make_shared<Field>();
    Matrix matrix;
    Vector data;
    Vector roots;
    SingularSystem svd;
    double weight = 0;
};

std::string exactly(const std::string& type, int iterations, const std::string& more = "") {
    return fmt::format(R"({{"type": "{}", "iterations": {}, "discrepancy": 0{}}})", type, iterations, more);
}

TEST_CASE("Tikhonov, truncated SVD and Landweber are their filters of the singular values") {
    Blur blur;
    const Eigen::ArrayXd squares = blur.svd.values.array().square();
    for (const int rank : {1, 5, 12}) {
        const Eigen::ArrayXd kept = (Eigen::ArrayXd::LinSpaced(12, 1, 12) <= rank).cast<double>();
        CHECK(relativeError(blur.solve(fmt::format(R"({{"type": "tsvd", "rank": {}}})", rank)).best.unknowns,
                            blur.filtered(kept)) < 1e-10);
    }
    for (const int steps : {1, 7, 200}) {
        CHECK(relativeError(blur.solve(exactly("landweber", steps, R"(, "projected": false)")).best.unknowns,
                            blur.filtered(1 - (1 - 1.5 * squares / squares[0]).pow(steps))) < 1e-10);
    }
    CHECK(relativeError(blur.solve(exactly("landweber", 4, R"(, "hybrid": true, "relaxation": 0.8)")).best.unknowns,
                        blur.filtered(1 - (1 - 0.8 * squares / (squares + 0.01 * squares[0])).pow(4))) < 1e-10);
    blur.weight = 300;
    CHECK(relativeError(blur.solve(R"("one-step")").best.unknowns, blur.filtered(squares / (squares + 300))) < 1e-10);
}

TEST_CASE("projected Landweber and steepest descent are their dense recurrences") {
    const Blur blur;
    Vector projected = Vector::Zero(40);
    Vector steepest = projected;
    for (int step = 0; step < 9; ++step) {
        projected = (projected + 1.5 / std::pow(blur.svd.values[0], 2) * blur.downhill(projected)).cwiseMax(-0.2);
        const Vector direction = blur.downhill(steepest);
        steepest +=
            direction.cwiseProduct(blur.roots).squaredNorm() / (blur.matrix * direction).squaredNorm() * direction;
    }
    CHECK(projected.minCoeff() == -0.2);
    CHECK(relativeError(blur.solve(exactly("landweber", 9), -0.2).best.unknowns, projected) < 1e-10);
    CHECK(relativeError(blur.solve(exactly("steepest-descent", 9)).best.unknowns, steepest) < 1e-10);
}

TEST_CASE("CGLS is the best fit in its Krylov space") {
    const Blur blur;
    Matrix basis(40, 4);
    basis.col(0) = blur.downhill(Vector::Zero(40)).normalized();
    for (Index k = 1; k < 4; ++k)
        basis.col(k) = (blur.matrix.transpose() * (blur.matrix * basis.col(k - 1)))
                           .cwiseQuotient(blur.field->weights)
                           .normalized();
    const SingularSystem seen = singularSystem(blur.matrix * basis);
    const Vector best = basis * (seen.right * (seen.left.transpose() * blur.data).cwiseQuotient(seen.values));
    CHECK(relativeError(blur.solve(exactly("cgls", 4)).best.unknowns, best) < 1e-10);
}

TEST_CASE("back-projection is the mean of the normalized data, weighted by the sensitivities") {
    const Blur blur;
    Vector mean(40);
    for (Index j = 0; j < 40; ++j)
        mean[j] =
            blur.matrix.col(j).dot(blur.data.cwiseQuotient(blur.matrix.rowwise().sum())) / blur.matrix.col(j).sum();
    const Vector seen = blur.matrix * mean;
    CHECK(relativeError(blur.solve(R"("back-projection")").best.unknowns,
                        seen.dot(blur.data) / seen.squaredNorm() * mean) < 1e-10);
}

TEST_CASE("GREIT is the map that is trained on a small target in each sample, and has the noise figure it is given") {
    Blur blur;
    const Vector& sizes = blur.field->weights;
    Matrix desired = Matrix::NullaryExpr(40, 40, [&](Index i, Index target) {
        const double distance = std::abs(blur.field->points(i) - blur.field->points(target));
        return distance > 0.25 ? 0 : 1 / (1 + std::exp((distance - 0.1) / 0.02));
    });
    desired.array().rowwise() /= (sizes.transpose() * desired).array();
    const Matrix signals = blur.matrix * sizes.cwiseInverse().asDiagonal();
    const auto trained = [&](double weight) -> Matrix {
        return solveSquare(signals * sizes.asDiagonal() * signals.transpose() + weight * Matrix::Identity(12, 12),
                           signals * sizes.asDiagonal() * desired.transpose())
            .transpose();
    };
    const Matrix map = trained(blur.solve(R"({"type": "greit", "noise_figure": 1.2})").weight.value_or(0));
    Index middle = 0;
    (blur.field->points.array() - 0.5).abs().row(0).minCoeff(&middle);
    const double inImage = (map * signals.col(middle)).cwiseAbs().dot(sizes) / map.rowwise().norm().dot(sizes);
    CHECK(signals.col(middle).mean() / inImage == doctest::Approx(1.2));

    blur.weight = 300;
    CHECK(relativeError(blur.solve(R"("greit")").best.unknowns, trained(300) * blur.data) < 1e-10);
}

TEST_CASE("by default the iterations stop at the noise level, and Landweber beyond its limit is not converged") {
    const Blur blur;
    for (const std::string type : {"tsvd", "landweber", "steepest-descent", "cgls"}) {
        CAPTURE(type);
        const Outcome outcome = blur.solve('"' + type + '"');
        CHECK(outcome.status == Status::Converged);
        CHECK(outcome.best.chi2 <= 1.001);
        CHECK(outcome.best.chi2 > 0.1);
    }
    const Outcome wild = blur.solve(R"({"type": "landweber", "relaxation": 2.2})");
    CHECK(wild.status == Status::Stalled);
    CHECK(wild.best.chi2 <= blur.data.squaredNorm() / 12);
}

} // namespace
} // namespace lenz::test
