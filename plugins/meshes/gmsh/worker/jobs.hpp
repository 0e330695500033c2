#pragma once

#include <nlohmann/json.hpp>

// lenz-gmsh FOLDER reads FOLDER/job.json and writes FOLDER/answer.cbor: a mesh, or {"error": cause}.
//
//   {"job": "read"}   opens FOLDER/mesh.msh.
//   {"job": "disc"}   meshes the unit disc. "size", "rim_size" and "growth" set the cells' sides. "edges" are points of
//   the
//                     rim {angle, size}; "outlines" are inclusions {center, radius, size} or {vertices, size}.

namespace lenz::worker {

using Json = nlohmann::json;

/// Names each region by the index of the last inclusion that covers it, or "-1".
void meshDisc(const Json& job);

/// Gmsh's current mesh: "dimension", "nodes", "cells", "regions", "region_names" and "boundaries", with matrices flat.
[[nodiscard]] Json extractMesh();

} // namespace lenz::worker
