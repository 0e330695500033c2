#include "iteration.hpp"

namespace lenz::newton {
namespace {

class GaussNewton final : public Algorithm {
public:
    GaussNewton(const Options& options, const Context& context)
        : stopping_(options), solver_(context.registry.create<LinearSolver<double>>({})),
          reweightings_(options["reweightings"].integer()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        return iterate(
            problem, monitor, stopping_, *solver_,
            [&](NewtonModel& model, const Iterate&, double restraint) { return model.step(reweightings_, restraint); });
    }

private:
    Stopping stopping_;
    std::shared_ptr<const LinearSolver<double>> solver_;
    int reweightings_;
};

} // namespace

void declareGaussNewton(Registrar& registrar) {
    registrar.add<Algorithm, GaussNewton>(
        "gauss-newton", "Regularized Gauss-Newton with a line search and bounds.",
        Stopping::options(
            30, 1e-3,
            {option::integer("reweightings", "Further solves in each step for a penalty that is not quadratic.")
                 .atLeast(0)
                 .byDefault(2)}));
}

} // namespace lenz::newton
