#include "search.hpp"

#include "moves.hpp"

namespace lenz::curves {
namespace {

/// The topological derivative foresees at least this part of what a refined object gains.
constexpr double foresight = 0.5;

} // namespace

std::optional<Scene> Search::firstBetter(const std::vector<Curves>& proposals, const Scene& scene, double toll) const {
    for (const Curves& curves : proposals) {
        const auto goalFor = [&](const Curves& own) {
            return scene.energy - toll * static_cast<double>(std::ssize(own) - std::ssize(scene.curves));
        };
        std::optional<Scene> trial = fitter_.solve(curves, *scene.problem, scene.iterate.unknowns);
        if (!trial) continue;
        Scene refined = fitter_.refine(std::move(*trial), goalFor(curves), follow_);
        // A curve may have vanished on the way, and then nothing is gained but a few more iterations.
        if (refined.curves.size() == curves.size() && refined.energy < goalFor(curves)) return refined;
    }
    return std::nullopt;
}

std::optional<Scene> Search::grow(const Scene& scene) const {
    constexpr double unexplained = 4;
    if (scene.scatter < unexplained) return std::nullopt;
    const Expansion expansion = fitter_.expand(scene);
    const double share = gain_ * expansion.residual.squaredNorm() / 2;
    const auto proposals =
        insertions(canvas_, prior_, scene.curves, expansion, fitter_.sampleJacobian(scene), foresight * share);
    return firstBetter(proposals, scene, share - prior_.objectCost());
}

std::optional<Scene> Search::improve(const Scene& scene) const {
    const Expansion expansion = fitter_.expand(scene);
    const double price = std::max(gain_ * expansion.residual.squaredNorm() / 2, prior_.objectCost());
    const auto tryAll = [&](const std::vector<Curves>& proposals) {
        return firstBetter(proposals, scene, price - prior_.objectCost());
    };
    if (auto found = tryAll(deletions(scene, expansion, fitter_.firstUnknown(scene)))) return found;
    if (auto found = tryAll(
            insertions(canvas_, prior_, scene.curves, expansion, fitter_.sampleJacobian(scene), foresight * price)))
        return found;
    if (auto found = tryAll(splits(scene.curves, prior_.gap(), canvas_.spacing()))) return found;
    return tryAll(mergers(scene.curves, prior_.gap(), canvas_.spacing()));
}

} // namespace lenz::curves
