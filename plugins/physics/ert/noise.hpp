#pragma once

#include "setup.hpp"

#include <lenz/noise.hpp>

namespace lenz::ert {

/// Under each drive, the noise of each electrode's voltage, which is larger where the electrode carries current, and
/// that of the current's amplitude.
[[nodiscard]] std::vector<NoiseSource> noiseOf(const Setup& setup, const ComplexVector& data);

} // namespace lenz::ert
