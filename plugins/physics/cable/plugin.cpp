#include "ring_model.hpp"
#include "section_model.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    using namespace lenz::cable;
    registrar.add<lenz::ForwardModel, RingModel>(
        "cable", "The exact flux through a steel cable whose missing wires form rings of air.", RingModel::options());
    registrar.add<lenz::ForwardModel, SectionModel>(
        "cable-2d", "The flux through a cable with inclusions of any shape, by finite elements.",
        SectionModel::options());
}
