#pragma once

#include "fitter.hpp"

namespace lenz::curves {

/// Tries changes of topology. Each proposal is refined before it is judged.
///
/// Besides its cost, each object must take the part `gain` off the misfit, since the errors of a model are not
/// independent as noise is.
class Search {
public:
    Search(const Fitter& fitter, const Canvas& canvas, const Prior& prior, double gain, Fitter::Follower follow)
        : fitter_(fitter), canvas_(canvas), prior_(prior), gain_(gain), follow_(std::move(follow)) {}

    /// With a further object, whatever it costs. While several are missing, none of them pays by itself.
    [[nodiscard]] std::optional<Scene> grow(const Scene& scene) const;

    /// The first deletion, insertion, split or merger that lowers the energy.
    [[nodiscard]] std::optional<Scene> improve(const Scene& scene) const;

private:
    /// The first proposal whose energy, with `toll` for each object, comes below the scene's.
    [[nodiscard]] std::optional<Scene> firstBetter(const std::vector<Curves>& proposals, const Scene& scene,
                                                   double toll) const;

    const Fitter& fitter_;
    const Canvas& canvas_;
    const Prior& prior_;
    double gain_;
    Fitter::Follower follow_;
};

} // namespace lenz::curves
