#include "estimator.hpp"

#include <lenz/error.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/statistics.hpp>

#include <fmt/core.h>

#include <random>

namespace lenz::monotonicity {

double leastEigenvalue(const Matrix& symmetric) { return symmetricEigensystem(symmetric).values[0]; }

Estimator::Estimator(const TransferMatrix& transfer, double sign) : order_(transfer.order) {
    Matrix effect = transfer.effect;
    used_ = (effect.cwiseAbs().rowwise().maxCoeff().array() > 0).cast<double>();
    Vector scales = effect.colwise().norm();
    scales = (scales.array() > 0).select(scales.cwiseInverse(), 0);
    effect *= scales.asDiagonal();
    const SingularSystem system = singularSystem(std::move(effect));
    const Index rank = (system.values.array() > 1e-10 * system.values[0]).count();
    const Index entries = transfer.entryCount();
    const Matrix seen = system.right.topLeftCorner(entries, rank);
    if (const double known = seen.squaredNorm(); known < static_cast<double>(entries) - 1e-6) {
        throw Unsupported(
            fmt::format("it needs a whole symmetric matrix, but the data lack its diagonal or other parts: "
                        "they give {} of its {} entries. {}",
                        std::floor(known + 1e-6), entries, transfer.advice));
    }
    range_ = system.left.leftCols(rank);
    toEntries_ =
        (sign * scales.head(entries)).asDiagonal() * seen * system.values.head(rank).cwiseInverse().asDiagonal();
}

Matrix Estimator::matrixOf(const Vector& entries) const {
    Matrix matrix(order_, order_);
    for (Index i = 0; i < order_; ++i) {
        for (Index j = 0; j < order_; ++j) matrix(i, j) = entries[TransferMatrix::entry(i, j)];
    }
    return matrix;
}

Matrix Estimator::difference(const Vector& residual) const {
    return matrixOf(toEntries_ * Vector(range_.transpose() * residual.cwiseProduct(used_)));
}

std::optional<double> Estimator::scatter(const Vector& residual) const {
    constexpr double fewest = 10;
    const double spare = used_.sum() - static_cast<double>(range_.cols());
    if (spare < fewest) return std::nullopt;
    const Vector rows = residual.cwiseProduct(used_);
    return (rows - range_ * Vector(range_.transpose() * rows)).norm() / std::sqrt(spare);
}

double Estimator::noiseNorm() const {
    constexpr Index draws = 300;
    std::mt19937_64 random(static_cast<unsigned>(order_));
    std::normal_distribution<double> normal;
    Vector norms(draws);
    for (double& norm : norms) {
        Vector noise(range_.cols());
        for (double& row : noise) row = normal(random);
        norm = symmetricEigensystem(matrixOf(toEntries_ * noise)).values.cwiseAbs().maxCoeff();
    }
    return weightedQuantile(norms, Vector::Ones(draws), 0.99);
}

} // namespace lenz::monotonicity
