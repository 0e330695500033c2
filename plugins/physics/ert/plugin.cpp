#include "model.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    registrar.add<lenz::ForwardModel, lenz::ert::Model>(
        "ert", "Resistance and impedance tomography in 2D and 3D, by the complete electrode model.",
        lenz::ert::Model::options());
}
