#pragma once

#include <lenz/mesh.hpp>

// The parts of a mesh that a model finds by their names.

namespace lenz {

/// For each region of the mesh, whether `names` lists it. Throws InputError for a name that the mesh lacks.
[[nodiscard]] std::vector<bool> regionsNamed(const Mesh& mesh, const Options& names);

/// The faces of the boundaries STEM1, STEM2 and so on; none if the mesh has no such name. Throws InputError, at
/// `model`, if a number is left out or there is only one.
[[nodiscard]] std::vector<IndexMatrix> numberedBoundaries(const Mesh& mesh, const std::string& stem,
                                                          const Options& model);

} // namespace lenz
