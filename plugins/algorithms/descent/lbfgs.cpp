#include "descent.hpp"

#include <deque>

namespace lenz::descent {
namespace {

/// A step s, and the change y of the gradient over it.
struct Secant {
    Vector step;
    Vector change;
};

/// Nocedal's two loops, in the unknowns that no bound holds. Pairs without positive curvature there are passed over.
Vector inverseCurvatureTimes(Vector vector, const std::deque<Secant>& memory, const Descent& descent) {
    std::vector<Secant> pairs; // The latest first.
    std::vector<double> parts;
    for (const Secant& whole : memory) {
        const Secant pair{descent.onFree(whole.step), descent.onFree(whole.change)};
        const double curvature = pair.step.dot(pair.change);
        if (curvature <= 1e-10 * pair.step.norm() * pair.change.norm()) continue;
        parts.push_back(pair.step.dot(vector) / curvature);
        vector -= parts.back() * pair.change;
        pairs.push_back(pair);
    }
    vector = descent.precondition(vector);
    if (pairs.empty()) return vector;
    vector *= pairs[0].step.dot(pairs[0].change) / pairs[0].change.dot(descent.precondition(pairs[0].change));
    for (std::size_t i = pairs.size(); i-- > 0;) {
        const auto& [step, change] = pairs[i];
        vector += (parts[i] - change.dot(vector) / step.dot(change)) * step;
    }
    return vector;
}

/// Limited-memory BFGS, with bounds by projection.
class Lbfgs final : public DescentAlgorithm {
public:
    Lbfgs(const Options& options, const Context& context)
        : DescentAlgorithm(options, context), capacity_(options["memory"].integer()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Descent descent(*this, problem, monitor, 10);
        std::deque<Secant> memory;
        Vector lastUnknowns;
        Vector lastGradient;
        while (descent.proceed()) {
            if (descent.restarted()) {
                memory.clear();
            } else {
                memory.push_front({descent.current().unknowns - lastUnknowns, descent.gradient() - lastGradient});
                if (memory.size() > capacity_) memory.pop_back();
            }
            lastUnknowns = descent.current().unknowns;
            lastGradient = descent.gradient();
            descent.searchAlong(-inverseCurvatureTimes(lastGradient, memory, descent));
        }
        return descent.outcome();
    }

private:
    std::size_t capacity_;
};

} // namespace

void declareLbfgs(Registrar& registrar) {
    registrar.add<Algorithm, Lbfgs>(
        "lbfgs", "A variable metric from the last few gradients, with bounds.",
        Stopping::options(300, 1e-3,
                          {option::integer("memory", "How many steps it remembers.").atLeast(1).byDefault(20)}));
}

} // namespace lenz::descent
