#pragma once

#include <lenz/dataset.hpp>

namespace lenz::ect {

[[nodiscard]] Option pairsOption();

/// The pairs drive,sense that `pairs` names or, if it is absent, those of `data`, which may be null.
[[nodiscard]] Channels pairChannels(const Options& pairs, const Dataset* data, int electrodes);

} // namespace lenz::ect
