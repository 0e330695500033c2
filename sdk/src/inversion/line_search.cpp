#include <lenz/sdk/line_search.hpp>

namespace lenz {

double objective(const Problem& problem, const Iterate& iterate, double weight) {
    return iterate.misfit() / 2 + (weight > 0 ? weight * problem.penalty(iterate.unknowns).value : 0);
}

Vector clampToBounds(const Problem& problem, const Vector& unknowns) {
    return unknowns.cwiseMax(problem.unknowns().lower()).cwiseMin(problem.unknowns().upper());
}

std::optional<Advance> backtrack(const Problem& problem, const Iterate& from, const Vector& step, double weight,
                                 std::optional<double> promised) {
    constexpr int halvings = 16;
    std::optional<Advance> best;
    double lowest = objective(problem, from, weight);
    // On a parabola, half a step is the better one only if the whole gains under two thirds of what it promises.
    const double enough = promised && *promised < lowest ? *promised + 0.1 * (lowest - *promised)
                                                         : -std::numeric_limits<double>::infinity();
    for (int i = 0; i <= halvings; ++i) {
        const double length = std::ldexp(1.0, -i);
        std::optional<Iterate> trial = problem.tryEvaluate(clampToBounds(problem, from.unknowns + length * step));
        const double value = trial ? objective(problem, *trial, weight) : lowest;
        if (trial && value < lowest) {
            lowest = value;
            best = {std::move(*trial), length};
            if (i == 0 && value <= enough) break;
        } else if (best) {
            break;
        }
    }
    return best;
}

} // namespace lenz
