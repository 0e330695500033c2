#pragma once

#include "survey.hpp"

// Where a survey's electrodes are, and how they are numbered.

namespace lenz::survey {

/// The rows x, y and z of a table's points. Without a header, its columns are x; x z; or x y z.
[[nodiscard]] Matrix coordinatesOf(const TextTable& table, std::size_t firstColumn = 0);

/// Gives the survey these electrodes, and those points of the topography that stand apart from them. They keep two
/// coordinates in a section or on an outline, and otherwise three. `hasHeights` says that the file had a column z.
void setElectrodes(Survey& survey, const Matrix& electrodes, bool hasHeights, const Matrix& topography = Matrix(3, 0));

/// For a file that gives places and no numbers. `places` has a column x,y,z for a, b, m and n of each row in turn, with
/// NaN for infinity. Electrodes count along x, line by line in y, and upwards where they share both.
void numberByPlace(Survey& survey, const Matrix& places);

// These replace any positions that the survey has.

void placeByFile(Survey& survey, const std::filesystem::path& file);
void placeOnLine(Survey& survey, double spacing);

} // namespace lenz::survey
