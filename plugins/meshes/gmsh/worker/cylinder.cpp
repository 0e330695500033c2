#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lenz::worker {
namespace {

/// A rectangle on the side of the unit cylinder, or a point of it. Gives its dimension and tag.
std::pair<int, int> addPatch(const Json& electrode, SizeField& sizes) {
    namespace occ = gmsh::model::occ;
    const double angle = electrode.at("angle");
    const double span = electrode.at("span");
    const double level = electrode.at("level");
    const double height = electrode.at("height");
    const auto fromEdges = [=](const Position& p) {
        const double beside = std::abs(std::remainder(std::atan2(p.y, p.x) - angle, 2 * std::numbers::pi)) - span / 2;
        const double above = std::abs(p.z - level) - height / 2;
        const double along = beside > 0 && above > 0 ? std::hypot(beside, above) : std::max(beside, above);
        const double inwards = 1 - std::sqrt(p.x * p.x + p.y * p.y);
        return std::sqrt(along * along + inwards * inwards);
    };
    sizes.add(fromEdges, electrode.at("size"));
    if (span == 0) return {0, occ::addPoint(std::cos(angle), std::sin(angle), level)};

    const gmsh::vectorpair arc{{1, occ::addCircle(0, 0, level - height / 2, 1, -1, 0, span)}};
    occ::rotate(arc, 0, 0, 0, 0, 0, 1, angle - span / 2);
    gmsh::vectorpair swept;
    occ::extrude(arc, 0, 0, height, swept);
    return *std::ranges::find(swept, 2, &std::pair<int, int>::first);
}

} // namespace

void meshCylinder(const Json& job) {
    SizeField sizes(job.at("size"), job.at("growth"));
    sizes.add([](const Position& p) { return std::abs(1 - std::hypot(p.x, p.y)); }, job.at("side_size"));
    const int domain = gmsh::model::occ::addCylinder(0, 0, 0, 0, 0, job.at("height"), 1);
    gmsh::vectorpair bodies;
    for (const Json& solid : job.at("solids")) bodies.emplace_back(3, addSolid(solid, sizes));
    for (const Json& electrode : job.at("electrodes")) bodies.push_back(addPatch(electrode, sizes));
    nameRegions(3, cutAlong(3, domain, bodies));
    // The default, frontal algorithm is slow on a curved face with many holes.
    constexpr int delaunay = 5;
    gmsh::option::setNumber("Mesh.Algorithm", delaunay);
    sizes.generate(3);
}

} // namespace lenz::worker
