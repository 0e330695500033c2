#include "imaging.hpp"

LENZ_PLUGIN(registrar) {
    lenz::linear::declareBackProjection(registrar);
    lenz::linear::declareCgls(registrar);
    lenz::linear::declareGreit(registrar);
    lenz::linear::declareLandweber(registrar);
    lenz::linear::declareSteepestDescent(registrar);
    lenz::linear::declareTsvd(registrar);
}
