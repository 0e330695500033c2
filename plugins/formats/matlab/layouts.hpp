#pragma once

#include "file.hpp"

#include <lenz/dataset.hpp>

// The ways in which a MAT file holds data.

namespace lenz::matlab {

/// Labels the voltages of every meter under every drive, and divides each by its drive's peak current.
void applyPatterns(Dataset& data, const Matrix& drives, const Matrix& meters);

/// Whether the file has the variables that the exporter writes.
[[nodiscard]] bool isExported(const File& file);
[[nodiscard]] Dataset readExported(const File& file, const std::string& source);

} // namespace lenz::matlab
