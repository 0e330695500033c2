#include "sources.hpp"

LENZ_PLUGIN(registrar) {
    lenz::meshing::declareDisc(registrar);
    lenz::meshing::declareFile(registrar);
    lenz::meshing::declarePipe(registrar);
}
