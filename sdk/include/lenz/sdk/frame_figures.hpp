#pragma once

#include <lenz/series.hpp>

namespace lenz {

/// The numbers that describe one frame of a method: its plain values, the range of each image, where the image is
/// lower and higher than the background, and the method's own figures. None if the method failed on that frame.
[[nodiscard]] std::vector<std::pair<std::string, double>> frameFigures(const MethodResult& method,
                                                                       const Batch::Images& images, Index frame);

} // namespace lenz
