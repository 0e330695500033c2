#include "model.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    registrar.add<lenz::ForwardModel, lenz::eddy_flaw::Model>(
        "eddy-flaw", "Eddy-current testing of a tube for axisymmetric flaws, by a volume integral equation.",
        lenz::eddy_flaw::Model::options());
}
