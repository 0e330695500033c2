#include "imaging.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/linear_fit.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz::linear {
namespace {

/// Each datum asks for the change −rᵢ / Σⱼ|Jᵢⱼ| of all that it sees, and each unknown takes the mean of these, weighted
/// by its sensitivities. One factor then scales the image to the least misfit.
class BackProjection final : public Algorithm, public Linear {
public:
    BackProjection(const Options& /*options*/, const Context& context) { requireDenseJacobian(context.problem); }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        if (problem.regularized()) logWarning("back-projection makes no use of a regularizer.");
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        const Matrix jacobian = problem.linearize(start)->dense();
        if (!jacobian.allFinite()) throw std::runtime_error("the Jacobian is not finite.");

        const Vector image = -projector(jacobian) * start.residual;
        const Vector change = jacobian * image;
        if (change.isZero(0)) return {Status::Converged, "there is nothing to project back", start};

        const std::optional<Advance> end =
            backtrack(problem, start, -change.dot(start.residual) / change.squaredNorm() * image, 0);
        if (!end) return {Status::Stalled, "the image does not lower the misfit", start};
        monitor.record(end->iterate);
        return {Status::Converged, "the data are projected back", end->iterate};
    }

    std::optional<LinearMap> linearMap(const Problem& problem, const Outcome& outcome) const override {
        const Iterate start = problem.evaluate(problem.start());
        const Matrix jacobian = problem.linearize(start)->dense();
        const Matrix gain = projector(jacobian);
        const Vector image = -gain * start.residual;
        const Vector change = jacobian * image;
        if (outcome.best.unknowns == start.unknowns) return std::nullopt;
        const double scale = -change.dot(start.residual) / change.squaredNorm();
        return LinearMap{scale * image, gain, scale * Matrix::Identity(gain.cols(), gain.cols())};
    }

private:
    static Matrix projector(const Matrix& jacobian) {
        const auto inverse = [](const Vector& sums) -> Vector {
            return (sums.array() > 0).select(sums.cwiseInverse(), 0);
        };
        return inverse(jacobian.cwiseAbs().colwise().sum()).asDiagonal() * jacobian.transpose() *
               inverse(jacobian.cwiseAbs().rowwise().sum()).asDiagonal();
    }
};

} // namespace

void declareBackProjection(Registrar& registrar) {
    registrar.add<Algorithm, BackProjection>("back-projection", "Linear back-projection: a quick, blurred image.");
}

} // namespace lenz::linear
