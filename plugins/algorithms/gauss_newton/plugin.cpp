#include "iteration.hpp"

LENZ_PLUGIN(registrar) {
    lenz::newton::declareGaussNewton(registrar);
    lenz::newton::declarePrimalDual(registrar);
}
