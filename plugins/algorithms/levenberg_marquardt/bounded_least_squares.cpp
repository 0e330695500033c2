#include "bounded_least_squares.hpp"

#include <lenz/sdk/dense.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace lenz {
namespace {

/// A primal active set: the step stays within the bounds and its gain only grows, so no set of free unknowns recurs.
class ActiveSet {
public:
    ActiveSet(const BoundedLeastSquares& problem, double damping)
        : problem_(problem), damping_(damping), step_(Vector::Zero(problem.matrix.cols())) {}

    Vector minimize() {
        double reached = 0;
        while (release()) {
            while (!free_.empty() && !moveTowards(freeMinimum())) {
            }
            const double gain = dampedGain(step_);
            if (!(gain > reached)) break; // Only round-off released an unknown.
            reached = gain;
        }
        return step_;
    }

private:
    double dampedGain(const Vector& step) const { return problem_.gain(step) - damping_ * step.squaredNorm() / 2; }

    Vector clamped(const Vector& step) const { return step.cwiseMax(problem_.lower).cwiseMin(problem_.upper); }

    bool blocked(Index i, double direction) const {
        return (step_[i] <= problem_.lower[i] && direction <= 0) || (step_[i] >= problem_.upper[i] && direction >= 0);
    }

    /// Frees the unknowns that the descent does not press against a bound. Tells whether any of them was held.
    bool release() {
        const Vector misfit = problem_.matrix * step_ + problem_.residual;
        const Vector descent = -(problem_.matrix.transpose() * misfit) - damping_ * step_;
        const std::vector<Index> before = std::exchange(free_, {});
        for (Index i = 0; i < step_.size(); ++i) {
            if (!blocked(i, descent[i])) free_.push_back(i);
        }
        return !std::ranges::includes(before, free_);
    }

    /// The minimum over the free unknowns, whatever their bounds. The QR factor of [A r; √damping I 0] holds both R and
    /// Qᵀr, and the normal equations, which would square the condition number, are never formed.
    Vector freeMinimum() const {
        const Index rows = problem_.matrix.rows();
        const Index size = std::ssize(free_);
        Vector target = step_;
        for (const Index i : free_) target[i] = 0;
        Matrix augmented = Matrix::Zero(rows + size, size + 1);
        for (Index j = 0; j < size; ++j) {
            augmented.col(j).head(rows) = problem_.matrix.col(free_[j]);
            augmented(rows + j, j) = std::sqrt(damping_);
        }
        augmented.col(size).head(rows) = problem_.matrix * target + problem_.residual;
        const Matrix factor = triangularFactor(std::move(augmented));
        Vector solution = -factor.col(size).head(size);
        for (Index j = size - 1; j >= 0; --j) {
            target[free_[j]] = solution[j] / factor(j, j);
            solution.head(j) -= target[free_[j]] * factor.col(j).head(j);
        }
        return target;
    }

    /// Goes as far as the bounds allow, and holds the unknowns that meet one. Tells whether it arrived.
    bool moveTowards(const Vector& target) {
        const Vector projected = clamped(target);
        const Vector direction = target - step_;
        double length = 1;
        Index first = -1;
        for (const Index i : free_) {
            if (projected[i] == target[i]) continue;
            const double reach = (projected[i] - step_[i]) / direction[i];
            if (reach > length) continue;
            length = reach;
            first = i;
        }
        if (first < 0) {
            step_ = target;
            return true;
        }
        step_ = clamped(step_ + length * direction);
        step_[first] = projected[first];
        // The projection meets many bounds at once, which saves a factorization for each.
        if (dampedGain(projected) > dampedGain(step_)) step_ = projected;
        std::erase_if(free_, [&](Index i) { return i == first || blocked(i, direction[i]); });
        return false;
    }

    const BoundedLeastSquares& problem_;
    double damping_;
    Vector step_;
    std::vector<Index> free_; ///< Ascending.
};

} // namespace

double BoundedLeastSquares::gain(const Vector& step) const {
    const Vector change = matrix * step;
    return -change.dot(residual + change / 2);
}

Vector BoundedLeastSquares::solve(double damping) const { return ActiveSet(*this, damping).minimize(); }

} // namespace lenz
