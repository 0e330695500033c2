#include "survey.hpp"

LENZ_PLUGIN(registrar) {
    using namespace lenz::survey;
    for (const auto declare :
         {declareOhm, declareTables, declareSting, declareProtocol, declareRes2dinv, declareExporters})
        declare(registrar);
}
