#include "model.hpp"
#include "options.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    registrar.add<lenz::ForwardModel, lenz::ert::Model>(
        "ert", "Resistance and impedance tomography of bodies and of the ground, in 2D, 2.5D and 3D.",
        lenz::ert::modelOptions());
}
