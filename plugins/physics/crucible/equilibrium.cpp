#include "equilibrium.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

namespace lenz::crucible {
namespace {

constexpr int fineOrder = 10;
constexpr int roughOrder = 6;          ///< Enough for the derivative, which only steers.
constexpr double leastFriction = 1e-4; ///< Keeps a weightless drop, which may rest at any height, where it is.

/// Pseudo-transient continuation: each step solves (J + friction · D) δ = −F, where D δ is the surface's displacement
/// along its normal. The friction falls with the residual, so the steps turn into Newton's.
class Relaxation {
public:
    explicit Relaxation(const Balance& balance)
        : balance_(balance), unknowns_(balance.firstGuess()), panels_(balance.admit(unknowns_)) {
        // The pressure enters linearly, in the mean of the balance.
        unknowns_[balance.pressureIndex()] = balance.evaluate(unknowns_, panels_, roughOrder).residual[0];
        residual_ = balance.evaluate(unknowns_, panels_, fineOrder).residual;
        linearize();
    }

    const Vector& unknowns() const { return unknowns_; }
    int panels() const { return panels_; }

    void settle() {
        constexpr int mostSteps = 300;
        const double tolerance = 1e-8 * std::max(1.0, residual_.norm());
        double reach = 0.1; // About how far the surface may move in a step.
        std::string obstacle = "the surface does not come to rest";
        for (int step = 0; step < mostSteps && reach > 1e-4; ++step) {
            if (residual_.norm() < tolerance) return;
            double surprise = 1;
            try {
                surprise = advance(std::max(leastFriction, residual_.norm() / reach));
            } catch (const Infeasible& cause) {
                obstacle = cause.what();
                reach /= 3;
                continue;
            }
            logDetail(fmt::format("free surface: step {}, residual {:.3g}, reach {:.3g}, surprise {:.2f}", step,
                                  residual_.norm(), reach, surprise));
            if (surprise < 0.2) {
                reach = std::min(2 * reach, 10.0);
            } else if (surprise >= acceptable && !fresh_) {
                linearize();
            } else if (surprise >= acceptable) {
                reach /= 3;
            }
        }
        throw Infeasible(fmt::format("no equilibrium was found: {}.", obstacle));
    }

    /// The stiffnesses λ in J v = λ D v are all positive.
    bool isStable() {
        if (!fresh_) linearize();
        const ComplexVector compliances =
            eigenvalues(solveSquare(jacobian_ + leastFriction * displacements_, displacements_));
        return std::ranges::none_of(compliances, [](Complex compliance) {
            // Only soft modes are resolved, and only they can be unstable.
            return std::abs(compliance) > 1e-3 && (1.0 / compliance).real() < -0.01;
        });
    }

private:
    static constexpr double acceptable = 0.5;

    void linearize() {
        constexpr double change = 1e-6;
        const Index count = unknowns_.size();
        const Balance::Evaluation here = balance_.evaluate(unknowns_, panels_, roughOrder);
        jacobian_.resize(count, count);
        displacements_.resize(count, count);
        parallelFor(count, [&](Index j) {
            const Balance::Evaluation there =
                balance_.evaluate(unknowns_ + change * Vector::Unit(count, j), panels_, roughOrder);
            jacobian_.col(j) = (there.residual - here.residual) / change;
            displacements_.col(j) = balance_.displacement(here, there) / change;
        });
        fresh_ = true;
    }

    /// Tries a step, and gives how far the linearization was off, against the residual. Takes it if that is acceptable.
    double advance(double friction) {
        const Vector step = -solveSquare(jacobian_ + friction * displacements_, residual_);
        const int needed = balance_.admit(unknowns_ + step);
        const Vector reached = balance_.evaluate(unknowns_ + step, panels_, fineOrder).residual;
        const Vector error = reached - residual_ - jacobian_ * step;
        const double surprise = error.allFinite() ? error.norm() / residual_.norm() : 1;
        if (surprise >= acceptable) return surprise;

        // Broyden's update saves most of the derivatives, each of which solves for the field once for every unknown.
        jacobian_ += error * step.transpose() / step.squaredNorm();
        fresh_ = false;
        unknowns_ += step;
        residual_ = reached;
        if (needed > panels_ || 3 * needed < 2 * panels_) {
            panels_ = needed + needed / 8;
            residual_ = balance_.evaluate(unknowns_, panels_, fineOrder).residual;
        }
        return surprise;
    }

    const Balance& balance_;
    Vector unknowns_;
    int panels_;
    Vector residual_;
    Matrix jacobian_;
    Matrix displacements_;
    bool fresh_ = false;
};

} // namespace

Equilibrium findEquilibrium(const Setting& setting, const Vector& strengths) {
    const Balance balance(setting, strengths);
    Relaxation relaxation(balance);
    relaxation.settle();
    Equilibrium result{balance.body(relaxation.unknowns()), std::nullopt, balance.pressure(relaxation.unknowns()),
                       relaxation.isStable()};
    if (balance.magnetic()) result.field.emplace(result.body, setting.coils, relaxation.panels(), fineOrder);
    return result;
}

} // namespace lenz::crucible
