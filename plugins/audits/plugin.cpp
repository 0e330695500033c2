#include "audits.hpp"

LENZ_PLUGIN(registrar) {
    lenz::audits::declareAgreement(registrar);
    lenz::audits::declareDeadSensors(registrar);
    lenz::audits::declareReciprocity(registrar);
}
