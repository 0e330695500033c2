#include <lenz/sdk/dense.hpp>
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
    Matrix rightSides = matrix.transpose();
    Entries members;
    for (Index g = 0; g < std::ssize(groups); ++g) {
        const Index first = groups[g].front();
        pins[first] = groups[g].size() > 1 ? curvature.coeff(first, first) : 1;
        if (groups[g].size() == 1) rightSides.row(first).setZero();
        for (const Index member : groups[g]) members.emplace_back(member, g, 1);
    }
    const SparseMatrix shifts = sparseMatrix(size, std::ssize(groups), members);
    const SingularSystem free = singularSystem(matrix * shifts);
    const Index rank = groups.empty() ? 0 : (free.values.array() > 1e-12 * free.values[0]).count();
    freeRange_ = free.left.leftCols(rank);
    freeSteps_ = shifts * Matrix(free.right.leftCols(rank) * free.values.head(rank).cwiseInverse().asDiagonal());

    // Project the free range out of A before the solves, where the cancellation is mildest.
    rightSides -= Matrix(rightSides * freeRange_) * freeRange_.transpose();
    inverse_ = factorizeSemidefinite(curvature + sparseDiagonal(pins), solver);
    priorStep_ = -inverse_->solve(gradient);
    spread_ = inverse_->solve(rightSides);
    Eigensystem gram = symmetricEigensystem(rightSides.transpose() * spread_);
    modes_ = std::move(gram.vectors);
    strengths_ = gram.values.cwiseMax(0);

    Vector residual = fit.residual + matrix * priorStep_;
    residual -= freeRange_ * (freeRange_.transpose() * residual);
    amplitudes_ = modes_.transpose() * residual;
}

Vector RegularizedSystem::step(double weight) const {
    const Eigen::ArrayXd stiffness = strengths_.array() + weight;
    const Vector coefficients = (stiffness > 0).select(amplitudes_.array() / stiffness, 0);
    const Vector penalized = priorStep_ - spread_ * (modes_ * coefficients);
    return penalized - freeSteps_ * (freeRange_.transpose() * (fit_.residual + fit_.matrix * penalized));
}

double RegularizedSystem::misfit(double weight) const {
    const Eigen::ArrayXd stiffness = strengths_.array() + weight;
    return fit_.floor + ((stiffness > 0).select(weight / stiffness, 1) * amplitudes_.array()).square().sum();
}

Matrix RegularizedSystem::images() const {
    const Matrix penalized = spread_ * modes_;
    return penalized - freeSteps_ * Matrix(Matrix(freeRange_.transpose() * fit_.matrix) * penalized);
}

Matrix RegularizedSystem::gain(double weight) const {
    const Matrix filtered = modes_ * (strengths_.array() + weight).inverse().matrix().asDiagonal();
    return images() * filtered.transpose() + freeSteps_ * freeRange_.transpose();
}

Vector RegularizedSystem::resolution(double weight) const {
    return gain(weight).cwiseProduct(fit_.matrix.transpose()).rowwise().sum();
}

/// With F the free steps, Q their range and T = I − F QᵀA, the covariance is T H⁻¹ Tᵀ / w + F Fᵀ, less what the modes
/// explain.
Vector RegularizedSystem::variances(double weight) const {
    constexpr Index batch = 64;
    const Index size = spread_.rows();
    Vector prior(size);
    for (Index first = 0; first < size; first += batch) {
        const Index count = std::min(batch, size - first);
        prior.segment(first, count) =
            inverse_->solve(Matrix::Identity(size, size).middleCols(first, count)).diagonal(-first);
    }
    if (freeRange_.cols() > 0) {
        const Matrix seen = fit_.matrix.transpose() * freeRange_;
        const Matrix spread = inverse_->solve(seen);
        prior += freeSteps_.cwiseProduct(freeSteps_ * Matrix(seen.transpose() * spread) - 2 * spread).rowwise().sum();
    }
    const Vector explained = images().cwiseAbs2() * (strengths_.array() + weight).inverse().matrix();
    return (prior - explained).cwiseMax(0) / weight + freeSteps_.rowwise().squaredNorm();
}

} // namespace lenz
