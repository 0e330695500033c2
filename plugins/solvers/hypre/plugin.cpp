#include "solvers.hpp"

LENZ_PLUGIN(registrar) {
    lenz::hypre::declareNodalSolvers(registrar);
    lenz::hypre::declareEdgeSolvers(registrar);
}
