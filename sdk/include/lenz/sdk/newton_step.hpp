#pragma once

#include <lenz/problem.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/regularized_system.hpp>

namespace lenz {

struct NewtonStep {
    Vector change;
    double weight = 0;
    double misfit = 0; ///< The sum of squares that the linearization predicts.
    /// The weight aims at a misfit above the final one, so later steps will lower it.
    bool provisional = false;
};

class BoundedQuadratic;

/// A problem linearized at an iterate. A step minimizes the linear misfit plus the penalty, within the bounds. A weight
/// that the problem leaves open is chosen by its rule, or by the discrepancy principle where that rule finds none.
///
/// Further steps reuse the Jacobian and, while the penalty stays the same, its diagonalization.
class NewtonModel {
public:
    /// The problem and the solver must outlive it.
    NewtonModel(const Problem& problem, const Iterate& from, const Jacobian& jacobian,
                const LinearSolver<double>& solver);
    ~NewtonModel();

    /// An open weight then aims no higher than this chi2, as far as it can without going below cross-validation's.
    void limitChi2(double chi2) { mostChi2_ = chi2; }

    /// A penalty that is not quadratic is approximated anew up to `reweightings` times. With an open weight, the step
    /// aims no lower than `restraint` times the present misfit.
    [[nodiscard]] NewtonStep step(int reweightings, double restraint);

    /// With the quadratic that `penalty` describes at the end of the step `about`.
    [[nodiscard]] NewtonStep step(const Penalty& penalty, const Vector& about, double restraint);

private:
    const Problem& problem_;
    Vector unknowns_;
    double misfit_;
    double mostChi2_ = std::numeric_limits<double>::infinity();
    std::unique_ptr<BoundedQuadratic> quadratic_;
};

/// Takes one step of a NewtonModel at each iterate.
class NewtonStepper {
public:
    NewtonStepper(const Registry& registry, int reweightings);

    [[nodiscard]] NewtonStep step(const Problem& problem, const Iterate& from, double restraint = 0) const;

private:
    std::shared_ptr<const LinearSolver<double>> solver_;
    int reweightings_;
};

/// The weight that the problem gives, or else that its rule chooses for a system. Where the rule finds none, it is that
/// of the discrepancy principle, and a warning says so unless `quiet`.
[[nodiscard]] double chooseWeight(const Problem& problem, const RegularizedSystem& system, bool quiet = false);

} // namespace lenz
