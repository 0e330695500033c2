#pragma once

#include "prior.hpp"

#include <lenz/image_problem.hpp>

namespace lenz::curves {

/// Some curves, with the model solved for them.
struct Scene {
    Curves curves;
    std::shared_ptr<const Problem> problem;
    Iterate iterate;
    Quadratic prior;
    /// By how much the data's squared residuals exceed their errors', and at least 1.
    double scatter = 1;
    double energy = 0;
};

/// A scene's energy to second order in its problem's unknowns.
struct Expansion {
    Matrix jacobian; ///< Of the data's rows, which like `residual` are divided by the root of the scatter.
    Vector residual;
    Quadratic energy;
};

/// Fits curves of a fixed topology.
///
/// The energy is ½ misfit plus the prior while the data are fitted to their errors. Above that level it grows with the
/// logarithm of the misfit, as it does for noise of unknown size, so that the prior keeps its say.
class Fitter {
public:
    /// Is told each scene on the way. Returns false to stop.
    using Follower = std::function<bool(const Scene&)>;

    /// `image` is the place of the image among the problem's blocks of unknowns. `parameters` holds the fixed ones.
    Fitter(const ImageProblem& problem, std::size_t image, const Vector& parameters, const Canvas& canvas,
           const Prior& prior, double tolerance)
        : problem_(problem), image_(image), parameters_(parameters), canvas_(canvas), prior_(prior),
          tolerance_(tolerance) {}

    /// With the nuisances that `unknowns` of the problem `like` have. Gives nothing if a curve crosses itself, or the
    /// model has no solution.
    [[nodiscard]] std::optional<Scene> solve(Curves curves, const Problem& like, const Vector& unknowns) const;

    [[nodiscard]] Expansion expand(const Scene& scene) const;

    /// The derivative of an expansion's rows by each sample of the image.
    [[nodiscard]] Matrix sampleJacobian(const Scene& scene) const;

    /// Levenberg-Marquardt, damped in the H¹ norm along the curves, until the energy falls by less than the tolerance.
    /// It gives up as soon as the energy has no prospect of falling below `goal`.
    [[nodiscard]] Scene refine(Scene scene, double goal, const Follower& follow) const;

    /// Of a scene's first curve, among its problem's unknowns.
    [[nodiscard]] Index firstUnknown(const Scene& scene) const { return scene.problem->unknowns().offset(image_); }

private:
    [[nodiscard]] Matrix metric(const Scene& scene) const;
    [[nodiscard]] double farthestMove(const Scene& scene, const Vector& step) const;
    [[nodiscard]] std::optional<Scene> tryStep(const Scene& scene, const Vector& step) const;

    const ImageProblem& problem_;
    std::size_t image_;
    const Vector& parameters_;
    const Canvas& canvas_;
    const Prior& prior_;
    double tolerance_;
};

} // namespace lenz::curves
