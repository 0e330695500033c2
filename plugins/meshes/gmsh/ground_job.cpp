#include "shapes.hpp"
#include "site.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/mesh_limit.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

namespace lenz::meshing {
namespace {

/// Sides of cells, as parts of the electrodes' spacing, and how they grow with the distance.
struct GroundSizes {
    double atElectrode;
    double growth;
    double inWindow;
    double windowGrowth;
    double onInclusion; ///< Of its thickness.
};

/// With these, second-order elements give resistances to about 0.1% in a section and 0.5% in a volume. From 100
/// electrodes to 600 a volume grows coarser, to 6% between neighbouring dipoles, or its Jacobian would outgrow a
/// workstation.
GroundSizes sizesFor(const GroundSite& site) {
    if (site.dimension() == 2) return {0.15, 0.5, 0.5, 0.1, 0.1};
    const double crowding =
        std::clamp(std::log(static_cast<double>(site.electrodes.cols()) / 100) / std::log(6), 0.0, 1.0);
    if (crowding > 0.5)
        logInfo(
            "so many electrodes get coarse cells by default, and the shortest quadrupoles may err by a few percent.");
    return {std::lerp(0.1, 0.8, crowding), std::lerp(0.45, 0.7, crowding), 1 + crowding / 2, 0.3, 0.3};
}

/// A position in the job's coordinates.
Json placeOf(const GroundSite& site, const Vector& position) { return listOf((position - site.origin) / site.unit); }

/// The section's polygon, with a vertex at each point of the terrain.
Json sectionOf(const GroundSite& site) {
    const double far = site.reach * site.unit;
    Json vertices{{site.reach, -site.reach}, {-site.reach, -site.reach}};
    std::set<double> places{site.origin[0] - far, site.origin[0] + far};
    for (const double x : site.terrain.points.row(0)) {
        if (std::abs(x - site.origin[0]) < far && !site.terrain.level()) places.insert(x);
    }
    for (const double x : places)
        vertices.push_back(placeOf(site, Eigen::Vector2d(x, site.terrain.heightAt(Eigen::Vector2d(x, 0)))));
    return {{"vertices", vertices}};
}

Json terrainInJob(const GroundSite& site) {
    const Terrain& terrain = site.terrain;
    Json json{{"offset", (terrain.offset - terrain.lowest()) / site.unit},
              {"highest", (terrain.highest() - terrain.lowest()) / site.unit},
              {"weights", std::vector(terrain.weights.begin(), terrain.weights.end())}};
    for (const auto& point : terrain.points.colwise()) json["points"].push_back(placeOf(site, point));
    return json;
}

} // namespace

Json groundJob(const GroundSite& site, const std::vector<Inclusion>& inclusions, const Options& options,
               double fineness) {
    const GroundSizes sizes = sizesFor(site);
    const auto side = [&](const char* name, double fallback) {
        if (options[name].numberOr(site.unit) < 1e-6 * site.unit)
            throw options[name].error("must be at least a millionth of the survey's size.");
        return fineness * options[name].numberOr(fallback) / site.unit;
    };
    const double windowSize = side("size", sizes.inWindow * site.typicalSpacing);
    checkCellCount(options["size"], 20 * std::pow(windowSize, 1 - site.dimension()));
    Json job{{"job", "ground"},
             {"growth", options["growth"].numberOr(sizes.growth)},
             {"window_size", windowSize},
             {"window_growth",
              std::min(1.0, windowSize * site.unit / (sizes.inWindow * site.typicalSpacing)) * sizes.windowGrowth},
             {"window", {placeOf(site, site.window.min), placeOf(site, site.window.max)}},
             {"bodies", {bodyOf(shifted(site.window, -site.origin), site.unit, 2 * site.reach)}}};
    job["domain"] = site.dimension() == 2
                        ? sectionOf(site)
                        : Json{{"min", {-site.reach, -site.reach, -site.reach}}, {"max", {site.reach, site.reach, 0}}};
    job["domain"]["size"] = job["bodies"][0]["size"] = 100 * site.reach;
    if (site.bent()) job["terrain"] = terrainInJob(site);
    for (const Inclusion& inclusion : inclusions) {
        Json body = bodyOf(shifted(inclusion.shape, -site.origin), site.unit, 1.1 * site.reach);
        // A layer or a dyke is thin, but needs small cells only near the electrodes.
        body["size"] =
            breadthOf(body) > site.reach ? 100 * site.reach : fineness * sizes.onInclusion * thicknessOf(body);
        job["bodies"].push_back(body);
    }
    const int up = site.dimension() - 1;
    for (Index i = 0; i < site.electrodes.cols(); ++i) {
        Vector position = site.electrodes.col(i);
        const double height = site.terrain.heightAt(position);
        const bool exposed = height - position[up] < 0.01 * site.spacing[i];
        if (exposed) position[up] = height;
        const double spacing = std::min(site.spacing[i], 3 * site.typicalSpacing);
        job["electrodes"].push_back({{"at", placeOf(site, position)},
                                     {"depth", (height - position[up]) / site.unit},
                                     {"size", side("edge_size", sizes.atElectrode * spacing)}});
    }
    return job;
}

} // namespace lenz::meshing
