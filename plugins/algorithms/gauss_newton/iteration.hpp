#pragma once

#include <lenz/sdk/newton_step.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz::newton {

/// Gives the step from an iterate, given the problem's linearization there and the restraint on an open weight.
using StepRule = std::function<NewtonStep(NewtonModel& model, const Iterate& from, double restraint)>;

/// Linearizes, steps and searches along the step, until a step promises too little.
[[nodiscard]] Outcome iterate(const Problem& problem, Monitor& monitor, const Stopping& stopping,
                              const LinearSolver<double>& solver, const StepRule& rule);

void declareGaussNewton(Registrar& registrar);
void declarePrimalDual(Registrar& registrar);

} // namespace lenz::newton
