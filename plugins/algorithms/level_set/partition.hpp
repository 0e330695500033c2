#pragma once

#include "support.hpp"

#include <lenz/sdk/phases.hpp>
#include <lenz/sdk/simplices.hpp>
#include <lenz/status.hpp>

#include <optional>

namespace lenz::level_set {

/// One material, and where it is.
struct Phase {
    Vector levels; ///< At the nodes: the distance to its surface, negative inside; m.
    double value;
    /// The size of the contrast that the prior expects; absent if the value is held.
    std::optional<double> expected;
    /// Nodes that steps leave alone, ascending. They keep a new gap open until the rest has adapted to it.
    std::vector<int> held;
};

/// An image of phases in a background. A later phase covers an earlier one.
struct Partition {
    std::vector<Phase> phases;
    double drift = 0; ///< The background's contrast to the model's own.
};

/// The image's cells, and how its values compare.
struct Domain : Support {
    /// `fitsDrift` is absent to fit it unless the background lies on a bound, as air or sound metal does.
    Domain(Support support, bool parallel, std::optional<bool> fitsDrift);

    [[nodiscard]] Index dimension() const { return simplices.nodes.rows(); }
    [[nodiscard]] double contrast(double value, double reference) const { return contrastOf(image, value, reference); }
    [[nodiscard]] double shifted(double reference, double contrast) const {
        return withContrast(image, reference, contrast);
    }
    [[nodiscard]] double slope(double value) const { return contrastSlope(image, value); }
    /// The mean of the background.
    [[nodiscard]] double surroundings(const Partition& partition) const;
    /// The largest size of a contrast with this sign that the bounds allow.
    [[nodiscard]] double room(double reference, double sign) const;
    /// The change of value that, spread over the same space, has the first-order effect of a small ball.
    [[nodiscard]] double strength(double inside, double outside) const;
    [[nodiscard]] Label labelOf(const Phase& phase, const Partition& partition) const;

    /// The part of each cell where a level function is negative.
    [[nodiscard]] Vector fractions(const Vector& levels) const;
    /// The mean of the cells around each node.
    [[nodiscard]] Vector atNodes(const Vector& inCells) const;

    bool mixesByRatio;
    bool drifts;
    Simplices simplices;
    double extent;
    Vector shares;   ///< The area or volume that each node stands for.
    Vector spacings; ///< The size of the cells at each node; m.
};

} // namespace lenz::level_set
