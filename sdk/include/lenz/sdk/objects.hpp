#pragma once

#include <lenz/findings.hpp>
#include <lenz/sdk/simplices.hpp>

namespace lenz {

/// The samples of each connected part that has one label, other than the background's; ascending.
[[nodiscard]] std::vector<std::vector<int>> connectedParts(const std::vector<Field::Link>& links,
                                                           const std::vector<Label>& labels);

/// Those parts as objects, each with the mean of its `values`. In 2D their outlines follow the cells' edges, unless the
/// samples stand for more than their cells.
[[nodiscard]] std::vector<Object> objectsOf(const Field& field, const std::vector<Label>& labels, const Vector& values);

/// The nodes of each connected part of the body that a level function describes, and of each of what it leaves.
[[nodiscard]] std::vector<std::vector<int>> regionsOf(const Simplices& simplices, const Vector& levels);

/// The connected parts of such a body. In 2D their outlines cut through the cells.
[[nodiscard]] std::vector<Object> objectsOf(const Simplices& simplices, const Vector& levels, Label label,
                                            double value);

} // namespace lenz
