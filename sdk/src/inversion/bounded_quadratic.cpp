#include "bounded_quadratic.hpp"

#include <algorithm>

namespace lenz {

BoundedQuadratic::BoundedQuadratic(LinearFit fit, Vector lower, Vector upper, const LinearSolver<double>& solver)
    : fit_(std::move(fit)), lower_(std::move(lower)), upper_(std::move(upper)), solver_(solver),
      held_(lower_.size(), Held::No) {
    const Vector slope = fit_.matrix.transpose() * fit_.residual;
    for (Index i = 0; i < slope.size(); ++i) {
        if (lower_[i] >= 0 && slope[i] >= 0) held_[i] = Held::Low;
        if (upper_[i] <= 0 && slope[i] <= 0) held_[i] = Held::High;
    }
}

void BoundedQuadratic::setPenalty(const SparseMatrix& curvature, const Vector& gradient) {
    curvature_ = curvature;
    gradient_ = gradient;
    part_.held.clear();
}

const RegularizedSystem* BoundedQuadratic::freeSystem() {
    if (part_.held == held_) return part_.system ? &*part_.system : nullptr;
    part_.held = held_;
    part_.system.reset();
    part_.fixed = Vector::Zero(lower_.size());
    Entries free;
    for (Index i = 0; i < lower_.size(); ++i) {
        if (held_[i] == Held::No) {
            free.emplace_back(i, std::ssize(free), 1);
        } else {
            part_.fixed[i] = held_[i] == Held::Low ? lower_[i] : upper_[i];
        }
    }
    if (free.empty()) return nullptr;
    const SparseMatrix& embedding = part_.embedding = sparseMatrix(lower_.size(), std::ssize(free), free);
    if (std::ssize(free) == lower_.size()) return &part_.system.emplace(fit_, curvature_, gradient_, solver_);

    part_.fit = LinearFit(*denseJacobian(fit_.matrix * embedding), fit_.residual + fit_.matrix * part_.fixed);
    part_.fit.floor += fit_.floor;
    part_.fit.count = fit_.count;
    return &part_.system.emplace(part_.fit, SparseMatrix(embedding.transpose()) * curvature_ * embedding,
                                 embedding.transpose() * (gradient_ + curvature_ * part_.fixed), solver_);
}

/// At first, unknowns are held and freed at once. That is quick but may cycle. Later they are freed only at a feasible
/// step that is the best so far, and fewer of them each time that this does not pay, which must come to an end.
Vector BoundedQuadratic::minimize(double weight) {
    constexpr int boldPasses = 6;
    constexpr double roundOff = 1e-10;
    Vector best;
    std::vector<Held> bestHeld;
    double lowest = 0;
    std::size_t released = 0;
    for (int pass = 0;; ++pass) {
        const RegularizedSystem* system = freeSystem();
        const Vector step =
            system != nullptr ? Vector(part_.fixed + part_.embedding * system->step(weight)) : part_.fixed;
        if (holdStrays(step)) {
            if (pass < boldPasses) release(step, weight, held_.size());
            continue;
        }
        const double reached = value(step, weight);
        const bool improved = bestHeld.empty() || reached < lowest - roundOff * std::abs(lowest);
        if (improved) std::tie(best, bestHeld, lowest) = std::tie(step, held_, reached);
        held_ = bestHeld;
        released = release(best, weight, improved ? held_.size() : released / 4);
        if (released == 0) return best;
    }
}

double BoundedQuadratic::value(const Vector& step, double weight) const {
    return fit_.misfit(step) / 2 + weight * step.dot(gradient_ + curvature_ * step / 2);
}

bool BoundedQuadratic::holdStrays(const Vector& step) {
    for (Index i = 0; i < step.size(); ++i) {
        if (step[i] < lower_[i]) held_[i] = Held::Low;
        if (step[i] > upper_[i]) held_[i] = Held::High;
    }
    return held_ != part_.held;
}

std::size_t BoundedQuadratic::release(const Vector& step, double weight, std::size_t most) {
    const Vector slope =
        fit_.matrix.transpose() * (fit_.matrix * step + fit_.residual) + weight * (gradient_ + curvature_ * step);
    std::vector<Index> pulling;
    for (Index i = 0; i < step.size(); ++i) {
        const bool rises = held_[i] == Held::Low && step[i] == lower_[i] && slope[i] < 0;
        const bool falls = held_[i] == Held::High && step[i] == upper_[i] && slope[i] > 0;
        if ((rises || falls) && lower_[i] < upper_[i]) pulling.push_back(i);
    }
    std::ranges::sort(pulling, {}, [&](Index i) { return -std::abs(slope[i]); });
    pulling.resize(std::min(pulling.size(), most));
    for (const Index i : pulling) held_[i] = Held::No;
    return pulling.size();
}

} // namespace lenz
