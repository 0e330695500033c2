#include "formats.hpp"

LENZ_PLUGIN(registrar) {
    using namespace lenz::tank;
    for (const auto declare : {declareAct3, declareManchester, declareOrders, declareRecordings, declareSciospec})
        declare(registrar);
}
