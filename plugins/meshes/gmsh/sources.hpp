#pragma once

#include <lenz/plugin.hpp>

namespace lenz::meshing {

void declareCylinder(Registrar& registrar);
void declareDisc(Registrar& registrar);
void declareFile(Registrar& registrar);
void declareGround(Registrar& registrar);
void declarePipe(Registrar& registrar);
void declarePolygon(Registrar& registrar);
void declareOpenSpace(Registrar& registrar);

} // namespace lenz::meshing
