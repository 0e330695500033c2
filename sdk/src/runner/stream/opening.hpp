#pragma once

#include <lenz/runner/pipeline.hpp>

namespace lenz {

/// The pipeline on a stream's first frames, with one of them chosen, and without a truth.
[[nodiscard]] Pipeline onOpening(const Pipeline& pipeline, const Dataset& opening);

} // namespace lenz
