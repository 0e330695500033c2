#include "sources.hpp"

LENZ_PLUGIN(registrar) {
    lenz::meshing::declareCylinder(registrar);
    lenz::meshing::declareDisc(registrar);
    lenz::meshing::declareFile(registrar);
    lenz::meshing::declareGround(registrar);
    lenz::meshing::declarePipe(registrar);
    lenz::meshing::declarePolygon(registrar);
    lenz::meshing::declareOpenSpace(registrar);
}
