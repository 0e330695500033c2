#include "descent.hpp"

LENZ_PLUGIN(registrar) {
    lenz::descent::declareLbfgs(registrar);
    lenz::descent::declareNewtonCg(registrar);
    lenz::descent::declareNonlinearCg(registrar);
    lenz::descent::declareNonlinearLandweber(registrar);
}
