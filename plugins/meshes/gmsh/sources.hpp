#pragma once

#include <lenz/plugin.hpp>

namespace lenz::meshing {

void declareDisc(Registrar& registrar);
void declareFile(Registrar& registrar);
void declarePipe(Registrar& registrar);

} // namespace lenz::meshing
