#include "imaging.hpp"

namespace lenz::linear {
namespace {

/// Conjugate gradients on the normal equations: step k is the best fit in a Krylov space of k directions.
class Cgls final : public LinearAlgorithm {
public:
    using LinearAlgorithm::LinearAlgorithm;

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Imaging imaging(*this, problem, monitor);
        Vector step = Vector::Zero(problem.unknowns().size());
        Vector direction = step;
        double lastSlope = 1;
        while (imaging.proceed(step)) {
            const Vector gradient = imaging.gradient(step);
            const Vector ascent = imaging.metric().apply(gradient);
            const double slope = gradient.dot(ascent);
            direction = slope / std::exchange(lastSlope, slope) * direction - ascent;
            step += imaging.bestLength(direction, gradient) * direction;
        }
        return imaging.outcome();
    }
};

} // namespace

void declareCgls(Registrar& registrar) {
    registrar.add<Algorithm, Cgls>("cgls", "Linear imaging by conjugate gradients, stopped early.",
                                   LinearAlgorithm::options(500));
}

} // namespace lenz::linear
