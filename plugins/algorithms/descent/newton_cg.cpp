#include "descent.hpp"

namespace lenz::descent {
namespace {

/// Gauss-Newton, with each step found by preconditioned conjugate gradients from products with the Jacobian.
class NewtonCg final : public DescentAlgorithm {
public:
    NewtonCg(const Options& options, const Context& context)
        : DescentAlgorithm(options, context), products_(options["products"].integer()),
          forcing_(options["forcing"].number()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Descent descent(*this, problem, monitor, 2);
        while (descent.proceed()) {
            descent.renewMetric();
            descent.searchAlong(solveTruncated(descent, monitor));
        }
        return descent.outcome();
    }

private:
    /// Where stopping early is all the regularization, a step may only quarter the misfit, after Hanke.
    Vector solveTruncated(const Descent& descent, const Monitor& monitor) const {
        double misfit = descent.current().residual.squaredNorm();
        const double goal = descent.noiseLevel() > 0 ? std::max(misfit / 4, 0.9 * descent.noiseLevel()) : -misfit;
        Vector step = Vector::Zero(descent.gradient().size());
        Vector remainder = -descent.gradient();
        Vector direction = descent.precondition(remainder);
        double size = remainder.dot(direction);
        const double smallEnough = forcing_ * forcing_ * size;
        for (int i = 0; i < products_ && size > smallEnough && misfit > goal; ++i) {
            const Vector curved = descent.curve(direction);
            const double length = size / direction.dot(curved);
            if (!(length > 0) || std::isinf(length)) break;
            step += length * direction;
            misfit -= length * size;
            if (monitor.cancelled()) break;
            remainder -= length * curved;
            const Vector preconditioned = descent.precondition(remainder);
            const double next = remainder.dot(preconditioned);
            direction = preconditioned + next / std::exchange(size, next) * direction;
        }
        return step;
    }

    int products_;
    double forcing_;
};

} // namespace

void declareNewtonCg(Registrar& registrar) {
    registrar.add<Algorithm, NewtonCg>(
        "newton-cg", "Gauss-Newton without a dense matrix, for large problems.",
        Stopping::options(60, 1e-3,
                          {option::integer("products", "The most inner iterations in a step.").atLeast(1).byDefault(50),
                           option::number("forcing", "", "They end once the gradient is down to this fraction.")
                               .between(0, 0.9)
                               .byDefault(0.01)}));
}

} // namespace lenz::descent
