#include "model.hpp"

#include <lenz/plugin.hpp>

namespace lenz::induction {
namespace {

template <bool EddyCurrents> struct Tomography final : Model {
    Tomography(const Options& options, const ModelContext& context) : Model(options, context, EddyCurrents) {}
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<ForwardModel, Tomography<true>>(
        "mit", "Magnetic induction tomography: the eddy currents of coils, in 3D.", Model::options(true));
    registrar.add<ForwardModel, Tomography<false>>(
        "mpt", "Magnetostatic permeability tomography: coils around a permeable body, in 3D.", Model::options(false));
}

} // namespace lenz::induction
