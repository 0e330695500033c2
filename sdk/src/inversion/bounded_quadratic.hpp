#pragma once

#include <lenz/sdk/regularized_system.hpp>

#include <cstdint>
#include <optional>

namespace lenz {

/// Minimizes ½|A s + r|² + w (gᵀs + ½ sᵀH s) over lower ≤ s ≤ upper, by an active set.
///
/// The set of unknowns held on their bounds carries over from one call to the next, so nearby weights and penalties
/// cost few solves.
class BoundedQuadratic {
public:
    /// The solver must outlive it.
    BoundedQuadratic(LinearFit fit, Vector lower, Vector upper, const LinearSolver<double>& solver);

    [[nodiscard]] const LinearFit& fit() const { return fit_; }

    /// Call it before the others.
    void setPenalty(const SparseMatrix& curvature, const Vector& gradient);

    /// The problem in the unknowns that are free at present, without their bounds. Null if none is free.
    [[nodiscard]] const RegularizedSystem* freeSystem();

    [[nodiscard]] Vector minimize(double weight);

private:
    enum class Held : std::uint8_t { No, Low, High };

    /// What is left to solve with some unknowns on their bounds: s = fixed + embedding · free.
    struct Subproblem {
        std::vector<Held> held;
        Vector fixed;
        SparseMatrix embedding;
        LinearFit fit;
        std::optional<RegularizedSystem> system;
    };

    /// From a feasible step to the minimum, through feasible steps.
    [[nodiscard]] Vector descend(Vector step, double weight);
    /// The best of some points on the way to `aim`, bent along the bounds; no nearer than the first bound on it.
    [[nodiscard]] Vector searchTowards(const Vector& from, const Vector& aim, double weight) const;
    /// It may lie out of bounds.
    [[nodiscard]] Vector freeMinimum(double weight);
    [[nodiscard]] double value(const Vector& step, double weight) const;
    [[nodiscard]] Vector clamped(const Vector& step) const { return step.cwiseMax(lower_).cwiseMin(upper_); }
    /// Holds the unknowns that `step` has on a bound and `aim` beyond it.
    void hold(const Vector& step, const Vector& aim);
    /// Frees the held unknowns that would lower the value by leaving their bounds.
    void release(const Vector& step, double weight);

    LinearFit fit_;
    Vector lower_;
    Vector upper_;
    const LinearSolver<double>& solver_;
    SparseMatrix curvature_;
    Vector gradient_;
    std::vector<Held> held_;
    Subproblem part_;
};

} // namespace lenz
