#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>

namespace lenz::worker {
namespace {

/// Cells grow quickly away from each electrode, but slowly within the window.
void addSurveySizes(const Json& job, const std::vector<Position>& electrodes, SizeField& sizes) {
    for (std::size_t i = 0; i < electrodes.size(); ++i)
        sizes.addSphere(electrodes[i], 0, job["electrodes"][i].at("size"));
    const Position low = positionOf(job.at("window").at(0));
    const Position high = positionOf(job["window"].at(1));
    const double slowness = job.at("window_growth").get<double>() / job.at("growth").get<double>();
    const auto distance = [=](const Position& p) {
        double nearest = std::numeric_limits<double>::infinity();
        for (const auto& [x, y, z] : electrodes)
            nearest = std::min(nearest, (p.x - x) * (p.x - x) + (p.y - y) * (p.y - y) + (p.z - z) * (p.z - z));
        const double outside = std::hypot(p.x - std::clamp(p.x, low.x, high.x), p.y - std::clamp(p.y, low.y, high.y),
                                          p.z - std::clamp(p.z, low.z, high.z));
        return slowness * std::sqrt(nearest) + outside;
    };
    sizes.add(distance, job.at("window_size"));
}

/// Gmsh does not ask the size field about a point inside a volume, and would leave the cells around it large.
void sizeCorners(const SizeField& sizes) {
    gmsh::vectorpair points;
    gmsh::model::getEntities(points, 0);
    for (const auto& point : points) {
        std::vector<double> at;
        gmsh::model::getValue(0, point.second, {}, at);
        gmsh::model::mesh::setSize({point}, sizes.at({at[0], at[1], at[2]}));
    }
}

/// Lifts the level surface to the terrain. What lies between it and the height `fixed` is stretched.
void bendSurfaces(const Json& terrain, double fixed) {
    std::vector<Position> points;
    for (const Json& point : terrain.at("points")) points.push_back(positionOf(point));
    const std::vector<double> weights = terrain.at("weights");
    std::vector<std::size_t> tags;
    std::vector<double> coordinates;
    std::vector<double> parametric;
    gmsh::model::mesh::getNodes(tags, coordinates, parametric, -1, -1, false, false);
    for (std::size_t node = 0; node < tags.size(); ++node) {
        const Position p{coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]};
        double height = terrain.at("offset");
        for (std::size_t i = 0; i < points.size(); ++i)
            height += weights[i] * std::hypot(p.x - points[i].x, p.y - points[i].y);
        const double lift =
            std::clamp(height, 0.0, terrain.at("highest").get<double>()) * std::max(0.0, 1 - p.z / fixed);
        gmsh::model::mesh::setNode(tags[node], {p.x, p.y, p.z + lift}, {});
    }
}

} // namespace

void meshGround(const Json& job) {
    const int dimension = job.at("domain").contains("vertices") ? 2 : 3;
    const bool bent = job.contains("terrain");
    const double bottom = positionOf(job.at("window").at(0)).z;
    SizeField sizes(job["domain"].at("size"), job.at("growth"));
    const auto add = [&](const Json& body) { return dimension == 2 ? addOutline(body, sizes) : addSolid(body, sizes); };
    const int domain = add(job["domain"]);
    gmsh::vectorpair bodies;
    for (const Json& body : job.at("bodies")) bodies.emplace_back(dimension, add(body));

    std::vector<Position> electrodes;
    std::vector<Position> levelled;
    for (const Json& electrode : job.at("electrodes")) {
        const double depth = electrode.at("depth");
        Position at = electrodes.emplace_back(positionOf(electrode.at("at")));
        if (bent && at.z > bottom) at.z = -depth / (1 - (at.z + depth) / bottom);
        levelled.push_back(at);
        bodies.emplace_back(0, gmsh::model::occ::addPoint(at.x, at.y, at.z));
    }
    nameRegions(dimension, cutAlong(dimension, domain, bodies));
    SizeField levelSizes = sizes;
    addSurveySizes(job, levelled, levelSizes);
    sizeCorners(levelSizes);
    if (bent) {
        levelSizes.generate(2);
        bendSurfaces(job["terrain"], bottom);
    }
    addSurveySizes(job, electrodes, sizes);
    sizes.generate(dimension);
}

} // namespace lenz::worker
