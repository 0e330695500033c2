#pragma once

#include <lenz/plugin.hpp>

namespace lenz::hypre {

void declareNodalSolvers(Registrar& registrar);

} // namespace lenz::hypre
