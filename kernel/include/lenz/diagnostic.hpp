#pragma once

#include <lenz/problem.hpp>
#include <lenz/results.hpp>

namespace lenz {

struct DiagnosticContext {
    const Registry& registry;
    const ForwardModel& model;
    /// What a method minimizes. Null after a simulation.
    const Problem* problem;
};

/// Says how well the data determine the parameters. Its constructor throws Unsupported if the context lacks what it
/// needs, and solves nothing.
class Diagnostic {
public:
    static constexpr std::string_view kind = "diagnostic";
    using Context = DiagnosticContext;

    virtual ~Diagnostic() = default;

    /// Adds figures, plots and maps to `state`, which describes `point`. `weight` is the regularizer's. After a
    /// simulation the point has only its parameters and solution.
    virtual void examine(const Iterate& point, double weight, State& state) const = 0;
};

} // namespace lenz
