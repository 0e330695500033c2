#pragma once

#include <nlohmann/json.hpp>

// lenz-gmsh FOLDER reads FOLDER/job.json and writes FOLDER/answer.cbor: a mesh, or {"error": cause}.
// The member "job" says what to do: "read" opens FOLDER/mesh.msh, and the others are below. Their shapes, and the names
// of their regions, are those of bodies.hpp. "growth" is that of a SizeField.

namespace lenz::worker {

using Json = nlohmann::json;

/// "disc": the unit disc, with a "size" and a "rim_size". "edges" are points of the rim {angle, size}, and "outlines"
/// are inclusions.
void meshDisc(const Json& job);

/// "pipe": the cross-section of a capacitance sensor, with a "size". "circles" are outlines about the origin, from the
/// bore out to the screen, and begin at the angle "seam". The bodies are all but the last, then the "outlines". "edges"
/// {at, size} are points on the circles, and "strips" {at, root, size} are lines with a sharp tip.
void meshPipe(const Json& job);

/// "solids": the solid "domain", whose size is the largest, cut along "solids". "points" {at, size} draw small cells.
void meshSolids(const Json& job);

/// Gmsh's current mesh: "dimension", "nodes", "cells", "regions", "region_names" and "boundaries", with matrices flat.
[[nodiscard]] Json extractMesh();

} // namespace lenz::worker
