#include "bodies.hpp"
#include "jobs.hpp"

#include <gmsh.h>

namespace lenz::worker {
namespace {

void meshCutDomain(const Json& job, int dimension, const Json& shapes, int (*add)(const Json&, SizeField&)) {
    SizeField sizes(job.at("domain").at("size"), job.at("growth"));
    for (const Json& point : job.at("points")) sizes.addSphere(positionOf(point.at("at")), 0, point.at("size"));
    const int domain = add(job["domain"], sizes);
    gmsh::vectorpair bodies;
    for (const Json& shape : shapes) bodies.emplace_back(dimension, add(shape, sizes));
    nameRegions(dimension, cutAlong(dimension, domain, bodies));
    sizes.generate(dimension);
}

} // namespace

void meshOutline(const Json& job) { meshCutDomain(job, 2, job.at("outlines"), addOutline); }
void meshSolids(const Json& job) { meshCutDomain(job, 3, job.at("solids"), addSolid); }

} // namespace lenz::worker
