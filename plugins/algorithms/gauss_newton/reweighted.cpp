#include "iteration.hpp"

#include <lenz/sdk/linear_fit.hpp>

namespace lenz::newton {
namespace {

class GaussNewton final : public Algorithm {
public:
    GaussNewton(const Options& options, const Context& context)
        : stopping_(options), solver_(context.registry.create<LinearSolver<double>>({})),
          reweightings_(options["reweightings"].integer()),
          mostChi2_(options["most_chi2"].numberOr(std::numeric_limits<double>::infinity())) {
        requireDenseJacobian(context.problem);
    }

    bool continues() const override { return true; }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        return iterate(problem, monitor, stopping_, *solver_,
                       [&](NewtonModel& model, const Iterate&, double restraint) {
                           model.limitChi2(mostChi2_);
                           return model.step(reweightings_, restraint);
                       });
    }

private:
    Stopping stopping_;
    std::shared_ptr<const LinearSolver<double>> solver_;
    int reweightings_;
    double mostChi2_;
};

} // namespace

void declareGaussNewton(Registrar& registrar) {
    registrar.add<Algorithm, GaussNewton>(
        "gauss-newton", "Regularized Gauss-Newton with a line search and bounds.",
        Stopping::options(
            30, 1e-3,
            {option::integer("reweightings", "Further solves in each step for a penalty that is not quadratic.")
                 .atLeast(0)
                 .byDefault(2),
             option::number(
                 "most_chi2", "",
                 "With an open weight, fit data that scatter at least this well, if cross-validation allows.")
                 .atLeast(1)
                 .optional()}));
}

} // namespace lenz::newton
