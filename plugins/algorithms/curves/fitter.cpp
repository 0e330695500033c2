#include "fitter.hpp"

#include "painting.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/outline.hpp>
#include <lenz/sdk/sample_changes.hpp>

#include <algorithm>
#include <array>

namespace lenz::curves {
namespace {

/// Takes the unknowns that press against a bound out of a step.
void holdAtBounds(const Layout& unknowns, const Vector& at, Quadratic& energy) {
    const Vector lower = unknowns.lower();
    const Vector upper = unknowns.upper();
    for (Index i = 0; i < at.size(); ++i) {
        if (lower[i] < upper[i] && (energy.gradient[i] > 0 ? at[i] > lower[i] : at[i] < upper[i])) continue;
        energy.curvature.row(i).setZero();
        energy.curvature.col(i).setZero();
        energy.curvature(i, i) = 1;
        energy.gradient[i] = 0;
    }
}

} // namespace

std::optional<Scene> Fitter::solve(Curves curves, const Problem& like, const Vector& unknowns) const {
    if (std::ranges::any_of(curves, [](const Curve& curve) { return selfCrossing(curve.loop.vertices()).has_value(); }))
        return std::nullopt;
    Scene scene{.problem = problem_.describedBy(std::make_shared<Painting>(canvas_, curves), nullptr, parameters_),
                .prior = prior_.evaluate(curves)};
    scene.curves = std::move(curves);
    const Layout& layout = scene.problem->unknowns();
    Vector own = scene.problem->start();
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        if (b != image_) layout.part(own, b) = like.unknowns().part(unknowns, b);
    }
    std::optional<Iterate> iterate = scene.problem->tryEvaluate(own);
    if (!iterate) return std::nullopt;
    scene.iterate = std::move(*iterate);

    const auto count = static_cast<double>(scene.problem->dataCount());
    const double ofData = scene.iterate.residual.head(scene.problem->dataCount()).squaredNorm() + scene.iterate.excess;
    scene.scatter = std::max(1.0, ofData / count);
    scene.energy = (ofData / scene.scatter + count * std::log(scene.scatter) + scene.iterate.misfit() - ofData) / 2 +
                   scene.prior.value;
    return scene;
}

Expansion Fitter::expand(const Scene& scene) const {
    const Index count = scene.problem->dataCount();
    Vector residual = scene.iterate.residual;
    Matrix jacobian(residual.size(), scene.iterate.unknowns.size());
    if (jacobian.cols() > 0) jacobian = scene.problem->linearize(scene.iterate)->dense();
    jacobian.topRows(count) /= std::sqrt(scene.scatter);
    residual.head(count) /= std::sqrt(scene.scatter);
    Quadratic energy{scene.energy, jacobian.transpose() * residual, jacobian.transpose() * jacobian};
    const Index first = firstUnknown(scene);
    const Index size = scene.prior.gradient.size();
    energy.gradient.segment(first, size) += scene.prior.gradient;
    energy.curvature.block(first, first, size, size) += scene.prior.curvature;
    return {jacobian.topRows(count), residual.head(count), std::move(energy)};
}

Matrix Fitter::sampleJacobian(const Scene& scene) const {
    const double scale = canvas_.image().scale;
    Iterate iterate = scene.iterate;
    const auto problem = problem_.describedBy(
        std::make_shared<SampleChanges>(problem_.imageIn(iterate.parameters), scale), nullptr, iterate.parameters);
    iterate.unknowns = problem->start();
    return problem->linearize(iterate)->dense().block(0, firstUnknown(scene), problem->dataCount(),
                                                      canvas_.image().size()) /
           (scale * std::sqrt(scene.scatter));
}

/// A step of size 1 in this metric moves a curve by about the image's radius, or another unknown by about 10.
Matrix Fitter::metric(const Scene& scene) const {
    constexpr double stiffLength = 0.15;
    const Index size = scene.iterate.unknowns.size();
    Matrix metric = 0.01 * Matrix::Identity(size, size);
    Index first = firstUnknown(scene);
    for (const Curve& curve : scene.curves) {
        for (Index i = 0; i < curve.loop.size(); ++i) {
            const double length = curve.loop.side(i).norm();
            const std::array<Index, 2> ends{first + i, first + curve.loop.wrap(i + 1)};
            metric(ends[0], ends[0]) += length - 0.01;
            metric(ends, ends) += stiffLength * stiffLength / length * Eigen::Matrix2d{{1, -1}, {-1, 1}};
        }
        first += unknownCount(curve);
    }
    return metric;
}

double Fitter::farthestMove(const Scene& scene, const Vector& step) const {
    double farthest = 0;
    Index first = firstUnknown(scene);
    for (const Curve& curve : scene.curves) {
        farthest = std::max(farthest, step.segment(first, curve.loop.size()).cwiseAbs().maxCoeff());
        first += unknownCount(curve);
    }
    return farthest;
}

std::optional<Scene> Fitter::tryStep(const Scene& scene, const Vector& step) const {
    const double spacing = canvas_.spacing();
    const Vector unknowns = clampToBounds(*scene.problem, scene.iterate.unknowns + step);
    try {
        Curves curves = changed(scene.curves, scene.problem->unknowns().part(unknowns, image_));
        std::erase_if(curves,
                      [&](const Curve& curve) { return signedArea(curve.loop.vertices()) < spacing * spacing / 2; });
        for (Curve& curve : curves) {
            if (!curve.loop.isEven(spacing)) curve.loop = curve.loop.resampled(spacing);
        }
        return solve(std::move(curves), *scene.problem, unknowns);
    } catch (const Infeasible&) {
        return std::nullopt;
    }
}

Scene Fitter::refine(Scene scene, double goal, const Follower& follow) const {
    constexpr double longest = 0.1; // Of a vertex's step.
    constexpr double lightest = 10; // Of the damping.
    constexpr double hope = 2;      // The energy may fall this many times as far as a light step promises.
    double damping = lightest;
    while (scene.iterate.unknowns.size() > 0) {
        Quadratic energy = expand(scene).energy;
        holdAtBounds(scene.problem->unknowns(), scene.iterate.unknowns, energy);
        const Matrix norm = metric(scene);
        const auto stepFor = [&](double weight) -> Vector {
            return -solveSquare(energy.curvature + weight * norm, energy.gradient);
        };
        const auto promise = [&](const Vector& step) {
            return -step.dot(energy.gradient + energy.curvature * step / 2);
        };
        if (scene.energy - hope * promise(stepFor(lightest)) > goal) break;

        std::optional<Scene> next;
        double promised = 0;
        for (; !next; damping *= 4) {
            const Vector step = stepFor(damping);
            promised = promise(step);
            if (!(promised > tolerance_)) return scene;
            if (farthestMove(scene, step) > longest) continue;
            next = tryStep(scene, step);
            if (next && next->energy >= scene.energy) next.reset();
        }
        const double fall = scene.energy - next->energy;
        damping = std::max(lightest, damping / (fall > promised / 2 ? 16 : 4));
        scene = std::move(*next);
        if (!follow(scene) || fall < tolerance_) break;
    }
    return scene;
}

} // namespace lenz::curves
