#include "site.hpp"

#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace lenz::meshing {
namespace {

Box boxAround(const Matrix& points) { return {points.rowwise().minCoeff(), points.rowwise().maxCoeff()}; }

/// All but the remote electrodes: at most two, each farther from all others than the rest are wide.
Matrix withoutRemotes(const Matrix& electrodes, const Vector& spacing) {
    std::vector<Index> order(electrodes.cols());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Index i) { return spacing[i]; });
    for (const Index remotes : {2, 1}) {
        const Index kept = electrodes.cols() - remotes;
        if (kept < 4) continue;
        Matrix near = electrodes(Eigen::all, std::vector(order.begin(), order.begin() + kept));
        const Box box = boxAround(near);
        if (spacing[order[kept]] > (box.max - box.min).norm()) return near;
    }
    return electrodes;
}

} // namespace

GroundSite::GroundSite(const Options& options, Matrix positions)
    : electrodes(std::move(positions)), terrain(terrainOf(options["surface"], electrodes)),
      spacing(spacings(electrodes)), typicalSpacing(median(spacing)),
      window(boxAround(withoutRemotes(electrodes, spacing))), unit((window.max - window.min).norm()) {
    if (!spacing.allFinite()) throw options.error("all electrodes are at the same place.");
    if (Index closest = 0; spacing.minCoeff(&closest) < 1e-5 * unit) {
        throw options.error(fmt::format("electrode {} is only {:.3g} m from another, in a survey of {:.4g} m.",
                                        closest + 1, spacing[closest], unit));
    }
    const int up = dimension() - 1;
    const double width = (window.max - window.min).head(up).norm();
    const bool boreholes = std::ranges::count(inBoreholes(electrodes), true) > 0;
    const double margin = options["margin"].numberOr(std::max(2 * typicalSpacing, (boreholes ? 0.2 : 0.03) * unit));
    window.min.array() -= margin;
    window.max.array() += margin;
    window.min[up] = options["depth"].given()
                         ? terrain.lowest() - options["depth"].number()
                         : std::min(window.min[up], terrain.lowest() - std::max(width / 4, margin));
    window.max[up] = terrain.highest() + unit;
    origin = (window.min + window.max) / 2;
    origin[up] = terrain.lowest();
    const double farthest =
        std::max((electrodes.colwise() - Vector(origin)).cwiseAbs().maxCoeff(), (origin - window.min).maxCoeff());
    reach = options["padding"].number() + 3 * farthest / unit;
}

} // namespace lenz::meshing
