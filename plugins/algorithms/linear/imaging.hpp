#pragma once

#include <lenz/linear_map.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/preconditioner.hpp>
#include <lenz/sdk/regularized_system.hpp>

namespace lenz::linear {

/// What all methods share that solve J s = −r once, at the start, and regularize by stopping early.
class LinearAlgorithm : public Algorithm {
public:
    /// "iterations" and "discrepancy", and then `more`.
    [[nodiscard]] static std::vector<Option> options(int iterations, std::vector<Option> more = {});

    /// Either option may be undeclared.
    LinearAlgorithm(const Options& options, const Context& context);

private:
    friend class Imaging;

    int iterations_;
    std::optional<double> discrepancy_;
    std::shared_ptr<const LinearSolver<double>> solver_;
};

/// For an Imaging that only linearizes.
class Unwatched final : public Monitor {
public:
    void record(const Iterate& /*iterate*/) override {}
    bool cancelled() const override { return false; }
};

/// The linearized problem, and the judge of ever closer fits to it:
///
///     while (imaging.proceed(step)) step = ...;
///     return imaging.outcome();
///
/// The iteration ends where the linear misfit is that of the regularizer's weight, as given or chosen: by default, at
/// the noise level. Fitting the linear model more closely than it is true only draws ripples, so the full model is
/// solved each time the misfit has fallen to a third or the iterations have tripled, and the step that it fits best is
/// the result.
class Imaging {
public:
    Imaging(const LinearAlgorithm& algorithm, const Problem& problem, Monitor& monitor);

    [[nodiscard]] const Iterate& start() const { return start_; }
    [[nodiscard]] const Jacobian& jacobian() const { return *jacobian_; }
    [[nodiscard]] const LinearFit& fit() const { return fit_; }
    [[nodiscard]] const Preconditioner& metric() const { return metric_; }
    /// Of the fit in that metric.
    [[nodiscard]] const RegularizedSystem& spectrum() const { return spectrum_; }
    /// At which Tikhonov's method in that metric would fit as closely as is wanted.
    [[nodiscard]] double weight() const { return weight_; }

    /// Of half the linear misfit.
    [[nodiscard]] Vector gradient(const Vector& step) const;
    /// The multiple of a direction that minimizes the linear misfit from where it has this gradient.
    [[nodiscard]] double bestLength(const Vector& direction, const Vector& gradient) const;

    /// Call it with the zero step, and after each iteration.
    [[nodiscard]] bool proceed(const Vector& step);
    [[nodiscard]] Outcome outcome();

    /// Instead of the two above, for a step that the user has fully prescribed.
    [[nodiscard]] Outcome accept(const Vector& step, double weight);

    /// That of the step −`gain` · `fit().residual`.
    [[nodiscard]] LinearMap mapOf(Matrix gain) const;

    /// Turns a step into the image that is shown, if the two differ.
    std::function<Vector(const Vector&)> finish;

private:
    [[nodiscard]] Vector imageOf(const Vector& step) const { return finish ? finish(step) : step; }
    [[nodiscard]] bool due(double misfit) const;
    void judge(const Vector& step, double misfit);
    [[nodiscard]] std::optional<std::pair<Status, const char*>> ending(double misfit) const;

    const LinearAlgorithm& algorithm_;
    const Problem& problem_;
    Monitor& monitor_;
    Iterate start_;
    std::shared_ptr<const Jacobian> jacobian_;
    LinearFit fit_;
    Preconditioner metric_;
    RegularizedSystem spectrum_;
    double weight_;
    double goal_; ///< The linear misfit at which to stop; 0 to run every iteration and keep the last.

    std::vector<double> misfits_; ///< Linear, at the start and after each iteration.
    std::size_t judged_ = 0;      ///< The last of them for which the model was solved.
    Vector firstJudged_;
    int setbacks_ = 0; ///< Solves since the best.
    Outcome result_;
};

void declareBackProjection(Registrar& registrar);
void declareCgls(Registrar& registrar);
void declareGreit(Registrar& registrar);
void declareLandweber(Registrar& registrar);
void declareSteepestDescent(Registrar& registrar);
void declareTsvd(Registrar& registrar);

} // namespace lenz::linear
