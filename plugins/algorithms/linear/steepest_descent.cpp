#include "imaging.hpp"

namespace lenz::linear {
namespace {

/// Landweber's directions, each followed to the least linear misfit.
class SteepestDescent final : public LinearAlgorithm {
public:
    using LinearAlgorithm::LinearAlgorithm;

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Imaging imaging(*this, problem, monitor);
        Vector step = Vector::Zero(problem.unknowns().size());
        while (imaging.proceed(step)) {
            const Vector gradient = imaging.gradient(step);
            const Vector direction = -imaging.metric().apply(gradient);
            step += imaging.bestLength(direction, gradient) * direction;
        }
        return imaging.outcome();
    }
};

} // namespace

void declareSteepestDescent(Registrar& registrar) {
    registrar.add<Algorithm, SteepestDescent>("steepest-descent", "Linear imaging by steepest descent, stopped early.",
                                              LinearAlgorithm::options(5000));
}

} // namespace lenz::linear
