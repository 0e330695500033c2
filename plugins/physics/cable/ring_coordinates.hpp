#pragma once

#include <lenz/parameters.hpp>

namespace lenz::cable {

struct Rings {
    Vector edges;  ///< The inner and the outer radius of each ring, ascending; m.
    Matrix slopes; ///< Of the edges' squares, by the coordinates.
};

/// Two numbers for each ring of air: all first ones, then all second ones. They start as rings of no width.
class RingCoordinates {
public:
    virtual ~RingCoordinates() = default;

    [[nodiscard]] virtual std::vector<Block> blocks() const = 0;

    /// Throws Infeasible unless the rings lie in order within the cable.
    [[nodiscard]] virtual Rings rings(ConstVectorView coordinates) const = 0;
};

[[nodiscard]] Option coordinatesOption();
[[nodiscard]] std::unique_ptr<const RingCoordinates> makeCoordinates(const Options& choice, double radius, Index count);

} // namespace lenz::cable
