#pragma once

#include <lenz/sdk/cells.hpp>

// Bodies that do not follow the cells. A level function has a value at each node and is linear in each simplex, and the
// body is where it is negative.

namespace lenz {

/// A field's cells as triangles or tetrahedra, on nodes of their own. A rectangle is two triangles.
struct Simplices {
    explicit Simplices(const Field& field);

    [[nodiscard]] Index count() const { return corners.cols(); }
    [[nodiscard]] Corners cornersOf(Index simplex) const { return nodes(Eigen::all, corners.col(simplex)); }

    Matrix nodes;
    IndexMatrix corners;      ///< A column of nodes for each, anticlockwise in 2D.
    std::vector<int> samples; ///< Of the field, that each belongs to.
    Vector sizes;
};

/// A flat piece of a body's surface: a segment in 2D, a triangle in 3D.
struct Facet {
    /// A point of an edge, `along` of the way from one node to the other.
    struct Crossing {
        int inside;
        int outside;
        double along;
    };

    Index simplex;
    std::array<Crossing, 3> crossings; ///< One for each corner.
    Corners corners;
};

/// The part of each simplex that lies in the body.
[[nodiscard]] Vector insideFractions(const Simplices& simplices, const Vector& levels);

/// The body's surface, but for where it is the field's own.
[[nodiscard]] std::vector<Facet> zeroLevel(const Simplices& simplices, const Vector& levels);

} // namespace lenz
