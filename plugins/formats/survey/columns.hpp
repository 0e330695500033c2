#pragma once

#include "survey.hpp"

// What the columns of a survey's table mean.

namespace lenz::survey {

/// What a format calls its columns, in lower case, and the units that it takes for granted.
struct Dialect {
    using Names = std::vector<std::string>;

    Names resistance;
    Names voltage;
    Names current;
    Names apparent;
    Names relativeError;
    double volts = 1;
    double amperes = 1;
};

/// The rows' values: resistances, or else voltages over currents, or else apparent resistivities. There are none if
/// the table only lists quadrupoles. A column of zeros is what programs write for what they do not know.
[[nodiscard]] Survey valuesOf(const TextTable& table, const Dialect& dialect);

/// From the columns a b m n, or c1 c2 p1 p2. Without b or n, that electrode is at infinity.
[[nodiscard]] Matrix quadrupolesOf(const TextTable& table);

} // namespace lenz::survey
