#pragma once

#include <nlohmann/json.hpp>

// lenz-gmsh FOLDER reads FOLDER/job.json, and writes FOLDER/mesh.msh or the cause of its failure in FOLDER/error.txt.
// The member "job" says which of those below to do. Their shapes, and the names of their regions, are those of
// bodies.hpp. "growth" is that of a SizeField.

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

/// "outline": the polygon "domain", cut along "outlines". "points" {at, size} draw small cells.
void meshOutline(const Json& job);

/// "cylinder": one of radius 1 and of a "height", with a "size" and a "side_size", cut along "solids". "electrodes" are
/// rectangles or points on its side {angle, span, level, height, size}.
void meshCylinder(const Json& job);

/// "ground": the polygon or box "domain", cut along "bodies", with a node at each of the "electrodes" {at, depth,
/// size}. In the "window", given by two corners, cells grow from a "window_size" by a "window_growth". The top of a box
/// is at z = 0, and is lifted to the "terrain" {points, weights, offset, highest} if there is one: see ../terrain.hpp.
void meshGround(const Json& job);

} // namespace lenz::worker
