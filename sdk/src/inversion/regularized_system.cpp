#include <lenz/cholesky.hpp>
#include <lenz/large_matrix.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/regularized_system.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// The groups of unknowns that the curvature connects, and that can shift together at no cost.
std::vector<std::vector<Index>> floatingGroups(const SparseMatrix& curvature) {
    std::vector<std::vector<Index>> groups;
    std::vector<bool> seen(curvature.cols());
    for (Index first = 0; first < curvature.cols(); ++first) {
        if (seen[first]) continue;
        seen[first] = true;
        std::vector<Index> group{first};
        bool floats = true;
        for (std::size_t next = 0; next < group.size(); ++next) {
            double sum = 0;
            double size = 0;
            for (SparseMatrix::InnerIterator entry(curvature, group[next]); entry; ++entry) {
                sum += entry.value();
                size += std::abs(entry.value());
                if (entry.value() == 0 || seen[entry.row()]) continue;
                seen[entry.row()] = true;
                group.push_back(entry.row());
            }
            floats = floats && std::abs(sum) <= 1e-13 * size;
        }
        if (floats) groups.push_back(std::move(group));
    }
    return groups;
}

/// Any other null space gets a trace of curvature, which damps a step but leaves the minimum where it is.
std::unique_ptr<Factorization<double>> factorizeSemidefinite(const SparseMatrix& matrix,
                                                             const LinearSolver<double>& solver) {
    try {
        return solver.factorize(matrix);
    } catch (const Infeasible&) {
        return solver.factorize(matrix + sparseDiagonal(1e-10 * matrix.diagonal()));
    }
}

/// A large group is a product on all threads.
Matrix sumsOfColumns(const Matrix& matrix, const SparseMatrix& groups) {
    Matrix sums(matrix.rows(), groups.cols());
    for (Index g = 0; g < groups.cols(); ++g) {
        const bool large = 8 * groups.col(g).nonZeros() > groups.rows();
        sums.col(g) = large ? Vector(matrix * Vector(groups.col(g))) : Vector(matrix * groups.col(g));
    }
    return sums;
}

/// Less its part in the range of some orthonormal columns.
Matrix projected(const Matrix& matrix, const Matrix& range) {
    Matrix result = largeMatrix(matrix.rows(), matrix.cols());
    parallelRuns(matrix.cols(), runLength(result), [&](Index first, Index count) {
        constexpr Index cached = 64;
        for (Index left = first; left < first + count; left += cached) {
            auto columns = result.middleCols(left, std::min(cached, first + count - left));
            columns = matrix.middleCols(left, columns.cols());
            columns.noalias() -= range * Matrix(range.transpose() * columns);
        }
    });
    return result;
}

/// The lower triangle of R H⁻¹ Rᵀ.
Matrix inverseForm(const Factorization<double>& inverse, Matrix rows) {
    const auto* cholesky = dynamic_cast<const HasCholeskyFactor*>(&inverse);
    if (cholesky == nullptr) return rows * inverse.solve(rows.transpose());
    cholesky->divideRows(rows);
    Matrix form = Matrix::Zero(rows.rows(), rows.rows());
    form.selfadjointView<Eigen::Lower>().rankUpdate(rows);
    return form;
}

} // namespace

RegularizedSystem::RegularizedSystem(const LinearFit& fit, const SparseMatrix& curvature, const Vector& gradient,
                                     const LinearSolver<double>& solver)
    : fit_(fit) {
    const Matrix& matrix = fit.matrix;
    const Index size = matrix.cols();

    // Pinning one unknown of each floating group makes H definite. With the group's shift as a separate, free
    // unknown, the pin costs nothing at the minimum.
    const std::vector<std::vector<Index>> groups = floatingGroups(curvature);
    Vector pins = Vector::Zero(size);
    Entries members;
    for (Index g = 0; g < std::ssize(groups); ++g) {
        const Index first = groups[g].front();
        pins[first] = groups[g].size() > 1 ? curvature.coeff(first, first) : 1;
        if (groups[g].size() == 1) unpenalized_.push_back(first);
        for (const Index member : groups[g]) members.emplace_back(member, g, 1);
    }
    const SparseMatrix shifts = sparseMatrix(size, std::ssize(groups), members);
    const SingularSystem free = singularSystem(sumsOfColumns(matrix, shifts));
    const Index rank = groups.empty() ? 0 : (free.values.array() > 1e-12 * free.values[0]).count();
    freeRange_ = free.left.leftCols(rank);
    freeSteps_ = shifts * Matrix(free.right.leftCols(rank) * free.values.head(rank).cwiseInverse().asDiagonal());

    inverse_ = factorizeSemidefinite(curvature + sparseDiagonal(pins), solver);
    priorStep_ = -inverse_->solve(gradient);
    residual_ = projected(fit.residual + matrix * priorStep_, freeRange_);

    // Project the free range out of A before the solves, where the cancellation is mildest.
    Matrix rows = projected(matrix, freeRange_);
    rows(Eigen::all, unpenalized_).setZero();
    gram_ = inverseForm(*inverse_, std::move(rows));
}

const RegularizedSystem::Spectrum& RegularizedSystem::spectrum() const {
    if (spectrum_) return *spectrum_;
    FactoredEigensystem gram(std::move(gram_));
    Vector values = gram.values().cwiseMax(0);
    Vector parts = gram.analyze(residual_);
    return spectrum_.emplace(Spectrum{std::move(gram), std::move(values), std::move(parts)});
}

const Matrix& RegularizedSystem::modes() const { return modes_ ? *modes_ : modes_.emplace(spectrum().gram.vectors()); }

Vector RegularizedSystem::coefficients(double weight) const {
    constexpr double rounding = 1e-14;
    if (!spectrum_ && weight > rounding * gram_.trace()) {
        Matrix shifted = gram_;
        shifted.diagonal().array() += weight;
        if (std::optional<Vector> solution = solveDefinite(std::move(shifted), residual_)) return *solution;
    }
    const Eigen::ArrayXd stiffness = strengths().array() + weight;
    return spectrum().gram.synthesize((stiffness > 0).select(amplitudes().array() / stiffness, 0));
}

Matrix RegularizedSystem::spread(const Matrix& data) const {
    Matrix loads = fit_.matrix.transpose() * projected(data, freeRange_);
    loads(unpenalized_, Eigen::all).setZero();
    return inverse_->solve(loads);
}

Vector RegularizedSystem::step(double weight) const {
    const Vector penalized = priorStep_ - spread(coefficients(weight));
    return penalized - freeSteps_ * (freeRange_.transpose() * (fit_.residual + fit_.matrix * penalized));
}

double RegularizedSystem::misfit(double weight) const {
    const Eigen::ArrayXd stiffness = strengths().array() + weight;
    return fit_.floor + ((stiffness > 0).select(weight / stiffness, 1) * amplitudes().array()).square().sum();
}

Matrix RegularizedSystem::images() const {
    const Matrix penalized = spread(modes());
    return penalized - freeSteps_ * Matrix(Matrix(freeRange_.transpose() * fit_.matrix) * penalized);
}

Matrix RegularizedSystem::gain(double weight) const {
    const Matrix filtered = modes() * (strengths().array() + weight).inverse().matrix().asDiagonal();
    return images() * filtered.transpose() + freeSteps_ * freeRange_.transpose();
}

Vector RegularizedSystem::resolution(double weight) const {
    return gain(weight).cwiseProduct(fit_.matrix.transpose()).rowwise().sum();
}

/// With F the free steps, Q their range and T = I − F QᵀA, the covariance is T H⁻¹ Tᵀ / w + F Fᵀ, less what the modes
/// explain.
Vector RegularizedSystem::variances(double weight) const {
    constexpr Index batch = 64;
    const Index size = priorStep_.size();
    Vector prior(size);
    for (Index first = 0; first < size; first += batch) {
        const Index count = std::min(batch, size - first);
        prior.segment(first, count) =
            inverse_->solve(Matrix::Identity(size, size).middleCols(first, count)).diagonal(-first);
    }
    if (freeRange_.cols() > 0) {
        const Matrix seen = fit_.matrix.transpose() * freeRange_;
        const Matrix reach = inverse_->solve(seen);
        prior += freeSteps_.cwiseProduct(freeSteps_ * Matrix(seen.transpose() * reach) - 2 * reach).rowwise().sum();
    }
    const Vector explained = images().cwiseAbs2() * (strengths().array() + weight).inverse().matrix();
    return (prior - explained).cwiseMax(0) / weight + freeSteps_.rowwise().squaredNorm();
}

} // namespace lenz
