#include "bounded_quadratic.hpp"

#include <algorithm>

namespace lenz {

BoundedQuadratic::BoundedQuadratic(LinearFit fit, Vector lower, Vector upper, const LinearSolver<double>& solver)
    : fit_(std::move(fit)), lower_(std::move(lower)), upper_(std::move(upper)), solver_(solver),
      held_(lower_.size(), Held::No) {
    if (lower_.maxCoeff() < 0 && upper_.minCoeff() > 0) return;
    const Vector slope = fit_.matrix.transpose() * fit_.residual;
    for (Index i = 0; i < slope.size(); ++i) {
        if (lower_[i] >= 0 && slope[i] >= 0) held_[i] = Held::Low;
        if (upper_[i] <= 0 && slope[i] <= 0) held_[i] = Held::High;
    }
}

void BoundedQuadratic::setPenalty(const SparseMatrix& curvature, const Vector& gradient) {
    if (gradient_.size() > 0 && gradient == gradient_ && curvature.isApprox(curvature_, 0)) return;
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

/// Holding and freeing unknowns at once, the primal-dual way, is quick but may cycle.
Vector BoundedQuadratic::minimize(double weight) {
    constexpr int boldPasses = 10;
    Vector step;
    for (int pass = 0; pass < boldPasses; ++pass) {
        step = freeMinimum(weight);
        release(step, weight);
        hold(clamped(step), step);
        if (held_ == part_.held) return step;
    }
    return descend(clamped(step), weight);
}

/// Every pass lowers the value or holds one more unknown, so no set returns.
Vector BoundedQuadratic::descend(Vector step, double weight) {
    double lowest = std::numeric_limits<double>::infinity();
    while (true) {
        const Vector aim = freeMinimum(weight);
        step = searchTowards(step, aim, weight);
        hold(step, aim);
        if (held_ != part_.held) continue;
        const double reached = value(step, weight);
        if (!(reached < lowest)) return step;
        lowest = reached;
        release(step, weight);
        if (held_ == part_.held) return step;
    }
}

Vector BoundedQuadratic::searchTowards(const Vector& from, const Vector& aim, double weight) const {
    const Vector limit = clamped(aim);
    if (limit == aim || !aim.allFinite()) return aim;
    const Vector direction = aim - from;
    Index blocker = 0;
    const Vector lengths = (limit.array() != aim.array()).select((limit - from).cwiseQuotient(direction), 2);
    const double shortest = lengths.minCoeff(&blocker);
    Vector best = clamped(from + shortest * direction);
    best[blocker] = limit[blocker];

    constexpr int halvings = 10;
    double lowest = value(best, weight);
    for (int i = 0; i <= halvings && std::ldexp(1.0, -i) > shortest; ++i) {
        const Vector trial = clamped(from + std::ldexp(1.0, -i) * direction);
        if (const double reached = value(trial, weight); reached < lowest)
            std::tie(best, lowest) = std::tie(trial, reached);
    }
    return best;
}

Vector BoundedQuadratic::freeMinimum(double weight) {
    const RegularizedSystem* system = freeSystem();
    if (system == nullptr) return part_.fixed;
    return part_.fixed + part_.embedding * system->step(weight);
}

double BoundedQuadratic::value(const Vector& step, double weight) const {
    return fit_.misfit(step) / 2 + weight * step.dot(gradient_ + curvature_ * step / 2);
}

void BoundedQuadratic::hold(const Vector& step, const Vector& aim) {
    for (Index i = 0; i < step.size(); ++i) {
        if (aim[i] < lower_[i] && step[i] == lower_[i]) held_[i] = Held::Low;
        if (aim[i] > upper_[i] && step[i] == upper_[i]) held_[i] = Held::High;
    }
}

void BoundedQuadratic::release(const Vector& step, double weight) {
    if (std::ranges::all_of(held_, [](Held state) { return state == Held::No; })) return;
    const Vector slope =
        fit_.matrix.transpose() * (fit_.matrix * step + fit_.residual) + weight * (gradient_ + curvature_ * step);
    for (Index i = 0; i < step.size(); ++i) {
        const bool pullsAway = held_[i] == Held::Low ? slope[i] < 0 : slope[i] > 0;
        if (pullsAway && lower_[i] < upper_[i]) held_[i] = Held::No;
    }
}

} // namespace lenz
