#pragma once

#include <lenz/results.hpp>

namespace lenz {

/// The figures by which methods are compared. Each table has a row for each method, and each row has the same names.
/// A figure that a method lacks is an empty text.
struct Standings {
    std::vector<Quantities> fits;   ///< The status, the misfit and the work.
    std::vector<Quantities> scores; ///< Against the truth.
};

[[nodiscard]] Standings standings(const std::vector<MethodResult>& methods);

} // namespace lenz
