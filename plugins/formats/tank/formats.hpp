#pragma once

#include <lenz/dataset.hpp>
#include <lenz/plugin.hpp>

// The files of EIT instruments and programs.

namespace lenz::tank {

/// These formats have marks of their own, so they are asked before those that are told by their layout.
constexpr int readerPriority = 8;

void declareAct3(Registrar& registrar);
void declareManchester(Registrar& registrar);
void declareOrders(Registrar& registrar);
void declareRecordings(Registrar& registrar);
void declareSciospec(Registrar& registrar);

} // namespace lenz::tank
