#include "descent.hpp"

namespace lenz::descent {
namespace {

/// x ← x − λ M⁻¹ ∇f, with λ the relaxation over the largest curvature. Each iteration takes one step of the power
/// method towards that curvature, so λ follows it as the model changes.
class NonlinearLandweber final : public DescentAlgorithm {
public:
    NonlinearLandweber(const Options& options, const Context& context)
        : DescentAlgorithm(options, context), relaxation_(options["relaxation"].number()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Descent descent(*this, problem, monitor, 20);
        Vector load; // M times the stiffest direction.
        while (descent.proceed()) {
            if (descent.restarted()) load = descent.gradient();
            double largest = 0;
            for (int power = 0; power < (descent.restarted() ? 5 : 1); ++power) {
                const Vector stiffest = descent.precondition(load);
                const double size = stiffest.dot(load);
                load = descent.curve(stiffest);
                largest = stiffest.dot(load) / size;
                load.normalize();
            }
            descent.searchAlong(-descent.precondition(descent.gradient()), relaxation_ / largest);
        }
        return descent.outcome();
    }

private:
    double relaxation_;
};

} // namespace

void declareNonlinearLandweber(Registrar& registrar) {
    registrar.add<Algorithm, NonlinearLandweber>(
        "nonlinear-landweber", "Short steps down the gradient of the full model: slow and steady.",
        Stopping::options(300, 1e-4,
                          {option::number("relaxation", "", "The step's length times the largest curvature.")
                               .between(0.01, 2)
                               .byDefault(1.5)}));
}

} // namespace lenz::descent
