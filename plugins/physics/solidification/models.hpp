#pragma once

#include <lenz/plugin.hpp>

namespace lenz::solidification {

void declareSharpFront(Registrar& registrar);
void declareMushyZone(Registrar& registrar);

} // namespace lenz::solidification
