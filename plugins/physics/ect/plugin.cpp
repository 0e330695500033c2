#include "model.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    registrar.add<lenz::ForwardModel, lenz::ect::Model>(
        "ect", "Capacitance tomography in 2D and 3D, with screens and guards.", lenz::ect::Model::options());
}
