#include "moves.hpp"
#include "painting.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/outline.hpp>

#include <algorithm>
#include <numbers>

namespace lenz::curves {
namespace {

/// What is left of changes of the residual, in columns, once the unknowns have moved to make up for them as far as
/// their prior allows. Its product with a change, halved, is what that change costs.
Matrix uncompensated(const Expansion& expansion, const Matrix& changes) {
    if (expansion.jacobian.cols() == 0) return changes;
    const Matrix& curvature = expansion.energy.curvature;
    const Matrix damped = curvature + Matrix::Identity(curvature.rows(), curvature.cols());
    return changes - expansion.jacobian * solveSquare(damped, expansion.jacobian.transpose() * changes);
}

/// The largest radius of a circle at `centre`; negative if there is no room.
double room(const Canvas& canvas, const Prior& prior, const Curves& curves, const Spot& centre) {
    double radius = std::min(std::max(0.2, 2 * canvas.spacing()), -canvas.wall(centre).distance - prior.margin());
    for (const Curve& curve : curves) radius = std::min(radius, curve.loop.nearest(centre).distance - prior.gap());
    return radius;
}

} // namespace

std::vector<Curves> deletions(const Scene& scene, const Expansion& expansion, Index first) {
    if (scene.curves.empty()) return {};
    // To first order, shrinking a curve by its area over its length leaves nothing of it.
    Matrix losses(expansion.jacobian.rows(), std::ssize(scene.curves));
    for (Index c = 0; c < losses.cols(); first += unknownCount(scene.curves[c++])) {
        const Loop& loop = scene.curves[c].loop;
        losses.col(c) = expansion.jacobian.middleCols(first, loop.size()).rowwise().sum() *
                        signedArea(loop.vertices()) / loop.length();
    }
    Index weakest = 0;
    losses.colwise().squaredNorm().minCoeff(&weakest);
    Curves rest = scene.curves;
    rest.erase(rest.begin() + weakest);
    return {rest};
}

std::vector<Curves> insertions(const Canvas& canvas, const Prior& prior, const Curves& curves,
                               const Expansion& expansion, const Matrix& bySamples, double gain) {
    const Vector pulls = -bySamples.transpose() * expansion.residual;
    const Vector stiffnesses = bySamples.cwiseProduct(uncompensated(expansion, bySamples)).colwise().sum();
    std::optional<Curve> best;
    double most = gain;
    for (Index sample = 0; sample < pulls.size(); ++sample) {
        const Label label = pulls[sample] < 0 ? Label::Lower : Label::Higher;
        const Phase& phase = canvas.phase(label);
        if (!phase.possible() || !(pulls[sample] * pulls[sample] > 2 * stiffnesses[sample] * most)) continue;
        const double largest = room(canvas, prior, curves, canvas.point(sample));
        if (largest < canvas.spacing()) continue;

        // A circle acts like a change of the sample by this times its radius squared.
        const double unit = canvas.strengthOf(phase.mean, sample) * std::numbers::pi * canvas.radius() *
                            canvas.radius() / canvas.image().field->weights[sample];
        const double radius =
            std::clamp(std::sqrt(pulls[sample] / stiffnesses[sample] / unit), canvas.spacing(), largest);
        const double change = unit * radius * radius;
        const double fall = change * (pulls[sample] - stiffnesses[sample] * change / 2);
        if (fall <= most) continue;
        most = fall;
        best = Curve{Loop::circle(canvas.point(sample), radius).resampled(canvas.spacing()), label, phase.mean};
    }
    if (!best) return {};
    Curves more = curves;
    more.push_back(*best);
    return {more};
}

} // namespace lenz::curves
