#pragma once

#include <lenz/problem.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/linear_fit.hpp>
#include <lenz/solver.hpp>

namespace lenz {

struct NewtonStep {
    Vector change;
    double weight = 0;
    double misfit = 0; ///< That the linearization predicts.
    /// The weight aims at a misfit above the noise level, so later steps will lower it.
    bool provisional = false;
};

/// Minimizes a problem's linearized misfit plus its penalty, within its bounds.
///
/// A weight that the problem leaves open is `RegularizedSystem::discrepancyWeight`.
class NewtonStepper {
public:
    /// A penalty that is not quadratic is approximated anew up to `reweightings` times in a step.
    NewtonStepper(const Registry& registry, int reweightings);

    /// With an open weight, the step aims no lower than `restraint` times the present misfit.
    [[nodiscard]] NewtonStep step(const Problem& problem, const Iterate& from, double restraint = 0) const;

private:
    std::shared_ptr<const LinearSolver<double>> solver_;
    int reweightings_;
};

} // namespace lenz
