#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

namespace lenz::worker {

void meshSolids(const Json& job) {
    SizeField sizes(job.at("domain").at("size"), job.at("growth"));
    for (const Json& point : job.at("points")) sizes.addSphere(positionOf(point.at("at")), 0, point.at("size"));
    const int domain = addSolid(job["domain"], sizes);
    gmsh::vectorpair solids;
    for (const Json& solid : job.at("solids")) solids.emplace_back(3, addSolid(solid, sizes));
    nameRegions(3, cutAlong(3, domain, solids));
    sizes.generate(3);
}

} // namespace lenz::worker
