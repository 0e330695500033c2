#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lenz::worker {
namespace {

namespace occ = gmsh::model::occ;

/// The unit disc, with a node at each edge.
int addDisc(const Json& edges, SizeField& sizes) {
    constexpr double fullTurn = 2 * std::numbers::pi;
    if (edges.empty()) return occ::addDisk(0, 0, 0, 1, 1);
    std::vector<double> angles;
    for (const Json& edge : edges) {
        const double angle = edge.at("angle");
        angles.push_back(std::remainder(angle, fullTurn));
        sizes.addSphere({std::cos(angle), std::sin(angle)}, 0, edge.at("size"));
    }
    std::ranges::sort(angles);
    angles.push_back(angles.front() + fullTurn);

    std::vector<int> points;
    for (std::size_t i = 0; i + 1 < angles.size(); ++i) {
        // An arc through two points must be less than half a turn.
        const int pieces = 1 + static_cast<int>((angles[i + 1] - angles[i]) / 2);
        for (int piece = 0; piece < pieces; ++piece) {
            const double angle = std::lerp(angles[i], angles[i + 1], 1.0 * piece / pieces);
            points.push_back(occ::addPoint(std::cos(angle), std::sin(angle), 0));
        }
    }
    const int centre = occ::addPoint(0, 0, 0);
    std::vector<int> arcs(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
        arcs[i] = occ::addCircleArc(points[i], centre, points[(i + 1) % points.size()]);
    occ::remove({{0, centre}});
    return occ::addPlaneSurface({occ::addCurveLoop(arcs)});
}

} // namespace

void meshDisc(const Json& job) {
    SizeField sizes(job.at("size"), job.at("growth"));
    sizes.addSphere({}, 1, job.at("rim_size"));
    const int disc = addDisc(job.at("edges"), sizes);
    gmsh::vectorpair outlines;
    for (const Json& outline : job.at("outlines")) outlines.emplace_back(2, addOutline(outline, sizes));
    nameRegions(2, cutAlong(2, disc, outlines));
    sizes.generate(2);
}

} // namespace lenz::worker
