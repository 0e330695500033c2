#pragma once

#include <lenz/plugin.hpp>

namespace lenz::matlab {

/// The exporter of data, and the writer of results.
void declareWriting(Registrar& registrar);

} // namespace lenz::matlab
