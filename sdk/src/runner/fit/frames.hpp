#pragma once

#include <lenz/dataset.hpp>

#include <array>

namespace lenz {

/// The options that give the low and the high reference: a file, and a frame of it.
constexpr std::array<std::pair<const char*, const char*>, 2> referenceOptions{
    {{"reference", "reference_frame"}, {"high_reference", "high_reference_frame"}}};

/// The declaration of an option that chooses a frame, or several to average.
[[nodiscard]] Option frameOption(const std::string& name, const std::string& help);

/// The frame or the mean that `choice` asks for. It may be absent if there is one frame. A missing value is left out of
/// its channel's mean.
[[nodiscard]] Dataset selectFrame(const Dataset& dataset, const Options& choice);

} // namespace lenz
