#pragma once

#include <lenz/plugin.hpp>

namespace lenz::crucible {

void declareDesign(Registrar& registrar);
void declareFreeSurface(Registrar& registrar);

} // namespace lenz::crucible
