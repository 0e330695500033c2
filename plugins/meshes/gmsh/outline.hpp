#pragma once

#include "rim.hpp"

#include <lenz/sdk/shape.hpp>

namespace lenz::meshing {

/// A 2D body inside a polygon, with electrodes on it. Angles measure the way along the outline from its first vertex.
class Outline {
public:
    explicit Outline(Matrix vertices);

    /// That of a circle which is as long.
    [[nodiscard]] double radius() const { return radius_; }
    [[nodiscard]] Point at(double angle) const;
    [[nodiscard]] double angleNearest(const Point& point) const;

    /// `options` has a "growth", and may have a "size" and, under the name `edgeSize`, that at the electrodes.
    [[nodiscard]] Mesh mesh(const std::vector<RimArc>& arcs, const Options& options, const std::string& edgeSize,
                            const MeshContext& context) const;

private:
    Matrix vertices_;            ///< The first is repeated at the end.
    std::vector<double> angles_; ///< Of the vertices.
    double radius_ = 0;
};

} // namespace lenz::meshing
