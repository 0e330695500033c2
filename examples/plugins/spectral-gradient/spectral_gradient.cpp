// Projected gradient steps with the length of Barzilai and Borwein. It needs only Jᵀ·w, and no matrix.

#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/stopping.hpp>

namespace {

using namespace lenz;

class SpectralGradient final : public Algorithm {
public:
    SpectralGradient(const Options& options, const Context& context) : stopping_(options) {
        if (!context.problem.weight()) throw Unsupported("it needs the regularizer's \"weight\" as a number.");
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const double weight = problem.weight().value_or(0);
        const auto gradientAt = [&](const Iterate& point) -> Vector {
            return problem.linearize(point)->applyTransposed(point.residual) +
                   weight * problem.penalty(point.unknowns).gradient;
        };
        Iterate current = problem.evaluate(problem.start());
        monitor.record(current);
        Vector gradient = gradientAt(current);
        double length = 0.1 / std::max(gradient.norm(), 1.0);
        for (int iteration = 0;; ++iteration) {
            if (const auto end = stopping_.check(problem, monitor, current, iteration))
                return {end->status, end->reason, current, weight};
            const Vector step = clampToBounds(problem, current.unknowns - length * gradient) - current.unknowns;
            if (-gradient.dot(step) <= stopping_.tolerance * objective(problem, current, weight))
                return {Status::Converged, "the objective no longer falls", current, weight};
            const std::optional<Advance> next = backtrack(problem, current, step, weight);
            if (!next) return {Status::Stalled, "no step lowers the objective", current, weight};
            current = next->iterate;
            monitor.record(current);

            // The next length is the inverse of the curvature that this step met.
            const Vector previous = std::exchange(gradient, gradientAt(current));
            const double curvature = step.dot(gradient - previous) / (next->length * step.squaredNorm());
            length = curvature > 0 ? 1 / curvature : 10 * length;
        }
    }

private:
    Stopping stopping_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, SpectralGradient>(
        "spectral-gradient", "Gradient steps with the length of Barzilai and Borwein.", Stopping::options(1000, 1e-10));
}
