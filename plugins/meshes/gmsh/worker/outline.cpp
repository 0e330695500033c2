#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

namespace lenz::worker {

void meshOutline(const Json& job) {
    SizeField sizes(job.at("domain").at("size"), job.at("growth"));
    for (const Json& point : job.at("points")) sizes.addSphere(positionOf(point.at("at")), 0, point.at("size"));
    const int domain = addOutline(job["domain"], sizes);
    gmsh::vectorpair outlines;
    for (const Json& outline : job.at("outlines")) outlines.emplace_back(2, addOutline(outline, sizes));
    nameRegions(2, cutAlong(2, domain, outlines));
    sizes.generate(2);
}

} // namespace lenz::worker
