#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

namespace lenz::worker {

void meshPipe(const Json& job) {
    namespace occ = gmsh::model::occ;
    SizeField sizes(job.at("size"), job.at("growth"));
    const auto addRound = [&](const Json& circle) {
        const int disc = addOutline(circle, sizes);
        occ::rotate({{2, disc}}, 0, 0, 0, 0, 0, 1, job.at("seam"));
        return disc;
    };
    const auto addTip = [&](const Json& tip) {
        const Position at = positionOf(tip.at("at"));
        sizes.addSphere(at, 0, tip.at("size"));
        return occ::addPoint(at.x, at.y, 0);
    };

    gmsh::vectorpair bodies;
    for (const Json& circle : job.at("circles")) bodies.emplace_back(2, addRound(circle));
    const int domain = bodies.back().second;
    bodies.pop_back();
    for (const Json& outline : job.at("outlines")) bodies.emplace_back(2, addOutline(outline, sizes));
    for (const Json& edge : job.at("edges")) bodies.emplace_back(0, addTip(edge));
    for (const Json& strip : job.at("strips")) {
        const int tip = addTip(strip);
        const Position root = positionOf(strip.at("root"));
        bodies.emplace_back(1, occ::addLine(tip, occ::addPoint(root.x, root.y, 0)));
    }
    nameRegions(2, cutAlong(2, domain, bodies));
    sizes.generate(2);
}

} // namespace lenz::worker
