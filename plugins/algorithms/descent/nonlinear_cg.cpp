#include "descent.hpp"

namespace lenz::descent {
namespace {

/// Preconditioned conjugate gradients, with Polak and Ribière's β, which restarts by itself where progress is poor.
class NonlinearCg final : public DescentAlgorithm {
public:
    using DescentAlgorithm::DescentAlgorithm;

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Descent descent(*this, problem, monitor, 10);
        Vector direction = Vector::Zero(problem.unknowns().size());
        Vector lastGradient;
        double lastSlope = 0;
        while (descent.proceed()) {
            const Vector& gradient = descent.gradient();
            const Vector ascent = descent.precondition(gradient);
            const double beta =
                descent.restarted() ? 0 : std::max(0.0, ascent.dot(gradient - lastGradient) / lastSlope);
            direction = beta * descent.onFree(direction) - ascent;
            lastGradient = gradient;
            lastSlope = ascent.dot(gradient);
            descent.searchAlong(direction);
        }
        return descent.outcome();
    }
};

} // namespace

void declareNonlinearCg(Registrar& registrar) {
    registrar.add<Algorithm, NonlinearCg>("nonlinear-cg", "Nonlinear conjugate gradients, with bounds.",
                                          Stopping::options(300, 1e-3));
}

} // namespace lenz::descent
