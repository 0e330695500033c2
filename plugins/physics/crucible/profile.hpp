#pragma once

#include "body.hpp"

#include <filesystem>

namespace lenz::crucible {

/// A cubic spline through the columns r and z of a table, turned to run upwards. It ends on the axis, and begins there
/// or at a rim. Throws InputError if the points make no such meridian.
[[nodiscard]] Curve readProfile(const std::filesystem::path& file);

} // namespace lenz::crucible
