#include "grid_images.hpp"

LENZ_PLUGIN(registrar) {
    lenz::metrics::declareErrors(registrar);
    lenz::metrics::declareObjects(registrar);
}
