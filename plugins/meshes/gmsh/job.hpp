#pragma once

#include <lenz/mesh.hpp>

namespace lenz::meshing {

/// Has the program lenz-gmsh carry out a job (see worker/jobs.hpp) in a private folder. Throws InputError, with Gmsh's
/// cause and the place of `options`, if that fails or the mesh is unsound.
[[nodiscard]] Mesh runJob(const Json& job, const Options& options);

} // namespace lenz::meshing
