#include "models.hpp"

LENZ_PLUGIN(registrar) {
    lenz::solidification::declareSharpFront(registrar);
    lenz::solidification::declareMushyZone(registrar);
}
