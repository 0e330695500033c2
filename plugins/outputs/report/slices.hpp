#pragma once

#include "image.hpp"

namespace lenz::report {

/// `drawImage` for a field of tetrahedra: three horizontal cuts, and two vertical ones through the middle.
[[nodiscard]] std::string drawSlices(const std::string& title, const Field& field, const Vector& values,
                                     const ColourScale& colours, const Mesh* truth);

} // namespace lenz::report
