#pragma once

#include <lenz/series.hpp>

namespace lenz::report {

/// Keeps evenly spaced frames of a stream, and at its end writes a page with a slider through them.
[[nodiscard]] std::unique_ptr<SeriesSink> beginFilm(const Results& setup, GrowingFolder& folder);

} // namespace lenz::report
