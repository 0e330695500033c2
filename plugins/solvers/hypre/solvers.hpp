#pragma once

#include <lenz/plugin.hpp>

namespace lenz::hypre {

void declareNodalSolvers(Registrar& registrar);
void declareEdgeSolvers(Registrar& registrar);

} // namespace lenz::hypre
