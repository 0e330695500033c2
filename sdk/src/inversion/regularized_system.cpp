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
    const auto inverse = factorizeSemidefinite(curvature + sparseDiagonal(pins), solver);
    priorStep_ = -inverse->solve(gradient);
    spread_ = inverse->solve(rightSides);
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

std::pair<double, double> RegularizedSystem::weightRange() const {
    // Clamped, so that weights can be multiplied and doubled however blind or wild the Jacobian is.
    const double strongest = strengths_.maxCoeff() > 0 ? std::clamp(strengths_.maxCoeff(), 1e-100, 1e100) : 1;
    return {1e-12 * strongest, 1e3 * strongest};
}

double RegularizedSystem::weightFor(double goal) const {
    auto [low, high] = weightRange();
    while (high > low * (1 + 1e-9)) {
        const double middle = std::sqrt(low * high);
        (misfit(middle) > goal ? high : low) = middle;
    }
    return low;
}

double RegularizedSystem::discrepancyWeight() const {
    constexpr double flattest = 0.2; // At this slope of ln(misfit) by ln(weight), a tenfold weight adds 60%.
    constexpr double stride = 1.02;
    const double variance = std::max(1.0, noiseVariance());
    const auto count = static_cast<double>(fit_.count);
    double weight = weightFor(variance * count);
    // What three standard deviations of chance do not explain.
    const double excess = variance - 1 - 3 * std::sqrt(2 / count);
    if (excess <= 0) return weight;

    const auto slope = [&](double at) { return std::log(misfit(stride * at) / misfit(at)) / std::log(stride); };
    const double highest = weightRange().second;
    double steepest = 0;
    for (int doublings = 0; std::ldexp(weight, doublings) < highest; ++doublings) {
        steepest = std::max(steepest, slope(std::ldexp(weight, doublings)));
    }
    // The tail grows in with the excess of scatter, and never takes in the slope of a weak signal.
    const double flat = std::min({flattest, excess, steepest / 2});
    while (weight < highest && slope(weight) < flat) weight *= stride;
    return weight;
}

double RegularizedSystem::noiseVariance() const {
    constexpr int trials = 60;
    const auto [low, high] = weightRange();
    const auto count = static_cast<double>(fit_.count);
    double bestScore = std::numeric_limits<double>::infinity();
    double variance = 0;
    for (int i = 0; i <= trials; ++i) {
        const double weight = low * std::pow(high / low, static_cast<double>(i) / trials);
        const double fitted = (strengths_.array() / (strengths_.array() + weight)).sum();
        const double left = count - static_cast<double>(freeRange_.cols()) - fitted;
        const double score = misfit(weight) / (left * left);
        if (left < 1 || score >= bestScore) continue;
        bestScore = score;
        variance = misfit(weight) / left;
    }
    return variance;
}

} // namespace lenz
