#pragma once

#include <lenz/problem.hpp>

namespace lenz {

/// ½ misfit + weight · penalty
[[nodiscard]] double objective(const Problem& problem, const Iterate& iterate, double weight);

/// The nearest unknowns within the problem's bounds.
[[nodiscard]] Vector clampToBounds(const Problem& problem, const Vector& unknowns);

struct Advance {
    Iterate iterate;
    double length; ///< The fraction of the step that was taken.
};

/// Halves a step until it is feasible and lowers the objective, and then for as long as that pays. Gives nothing if no
/// length will do. A step that all but reaches an objective that its model `promised` is taken without another trial.
[[nodiscard]] std::optional<Advance> backtrack(const Problem& problem, const Iterate& from, const Vector& step,
                                               double weight, std::optional<double> promised = {});

} // namespace lenz
