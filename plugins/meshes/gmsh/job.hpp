#pragma once

#include <lenz/mesh.hpp>

namespace lenz::meshing {

/// Has the program lenz-gmsh carry out a job (see worker/jobs.hpp) in a private folder, where `meshFile` is put as
/// mesh.msh if it is not empty. Throws InputError, with Gmsh's cause, if that fails or the mesh is unsound.
[[nodiscard]] Mesh runJob(const Json& job, const std::string& meshFile = {});

} // namespace lenz::meshing
