#pragma once

#include <cairo.h>

#include <string>

namespace lenz::report {

/// An opaque surface as a PNG file. Cairo's own writer, and libpng, take several times as long as the drawing.
[[nodiscard]] std::string encodePng(cairo_surface_t* surface);

} // namespace lenz::report
