#pragma once

#include "band.hpp"

#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/linear_fit.hpp>
#include <lenz/sdk/stopping.hpp>
#include <lenz/solver.hpp>

namespace lenz::level_set {

/// A partition with the model solved there, and the problem whose image is the band around it.
struct Fit {
    std::shared_ptr<const Band> band;
    std::shared_ptr<const Problem> problem;
    Iterate iterate;
    double energy; ///< The misfit's, plus the prior.
    Stopping::End end{Status::Converged, "no step or change of topology lowers the energy"};
};

/// Half of a small misfit, and the logarithm of a large one. Errors of the model do not average out over many data as
/// noise does, so a change of shape must then earn a fraction of the misfit, and not a fixed amount.
[[nodiscard]] double misfitEnergy(double misfit);
/// The misfit that half a unit of that energy stands for, near this misfit.
[[nodiscard]] double misfitUnit(double misfit);

/// Gauss-Newton steps in a narrow band, damped after Levenberg and Marquardt. It refers to what it is made from.
class Descent {
public:
    struct Settings {
        Stopping stopping;
        double smoothing; ///< As a part of the energy that noise alone leaves.
        std::shared_ptr<const LinearSolver<double>> solver;
    };

    Descent(const Settings& settings, const Domain& domain, const Problem& whole, Iterate start, Monitor& monitor);

    /// With the nuisances of `beside`, the unknowns of any of the problems. Absent where the model has no solution.
    [[nodiscard]] std::optional<Fit> evaluate(Partition partition, const Vector& beside) const;

    /// Steps until the energy settles. With a `rival`, it is a trial: it gives up once it is unlikely to fall below
    /// that energy, and records nothing.
    [[nodiscard]] Fit descend(Fit fit, std::optional<double> rival = std::nullopt) const;

    /// A trial from a proposal: first with its held nodes in place and then, if that beats the rival, without.
    [[nodiscard]] std::optional<Fit> attempt(const Partition& proposal, const Fit& beside, double rival) const;

    /// As an iterate of the whole problem.
    [[nodiscard]] Iterate inWhole(const Fit& fit) const;

    /// The misfit that is left after a change c of the cells' values and then a damped step: |matrix · c + residual|²,
    /// but for a constant.
    [[nodiscard]] LinearFit unexplained(const Fit& fit, double damping) const;

private:
    /// The fit's prior in the misfit's units, with `damping` times the band's metric added to its curvature.
    [[nodiscard]] Penalty dampedPrior(const Fit& fit, double damping) const;
    /// Raises `damping` until a step lowers the energy. Absent if none promises enough.
    [[nodiscard]] std::optional<Fit> step(const Fit& from, double& damping) const;
    /// Where a change leads. Shapes that fit the data lie in a curved valley, which a straight step soon leaves. So if
    /// the energy stays above `goal`, the change is solved for again, with what the linearization missed.
    [[nodiscard]] std::optional<Fit> corrected(const Fit& from, const Jacobian& jacobian, const Penalty& penalty,
                                               Vector change, double goal) const;
    /// Some unknowns, with `count` zeros in place of the image's.
    [[nodiscard]] Vector withBlankImage(const Vector& unknowns, Index count) const;

    const Settings& settings_;
    const Domain& domain_;
    FieldImage image_;
    Iterate start_;
    Monitor& monitor_;
    double smoothing_;
    Index before_; ///< The unknowns of the nuisances, before and after the image's.
    Index after_;
};

} // namespace lenz::level_set
