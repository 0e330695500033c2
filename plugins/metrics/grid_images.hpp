#pragma once

#include <lenz/plugin.hpp>
#include <lenz/results.hpp>

namespace lenz::metrics {

/// A result's image and the true one at the points of a regular grid, so that neither mesh has a say in a score.
struct GridImages {
    Matrix points; ///< One column for each that lies in both.
    std::vector<Field::Link> links;
    Vector found;
    Vector wanted;
    Vector background; ///< Of the result.
};

/// Absent unless both states have an image of the same property, in the same place.
[[nodiscard]] std::optional<GridImages> onGrid(const State& result, const State& truth);

void declareErrors(Registrar& registrar);
void declareObjects(Registrar& registrar);

} // namespace lenz::metrics
