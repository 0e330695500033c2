#pragma once

#include <lenz/dataset.hpp>

namespace lenz::ect {

/// The pairs of electrodes that the model's option "pairs" or the data choose. `data` may be null.
[[nodiscard]] Channels pairChannels(const Options& model, const Dataset* data, int electrodes);

} // namespace lenz::ect
