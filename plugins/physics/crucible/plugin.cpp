#include "models.hpp"

LENZ_PLUGIN(registrar) {
    lenz::crucible::declareDesign(registrar);
    lenz::crucible::declareFreeSurface(registrar);
}
