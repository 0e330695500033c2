#pragma once

#include <functional>
#include <vector>

namespace lenz::crucible {

/// A point of a meridian, with the derivatives by the curve's parameter.
struct MeridianPoint {
    double r;
    double z;
    double dr;
    double dz;
    double curvature = 0; ///< 1/R₁ + 1/R₂, positive on a sphere.
};

/// A smooth part of a meridian, for a parameter from 0 to 1. Meridians run from the bottom pole to the top one.
using Curve = std::function<MeridianPoint(double)>;

struct Piece {
    Curve curve;
    bool cornerAtStart = false; ///< The field is singular at a corner, so panels shrink towards it.
    bool cornerAtEnd = false;
};

/// The whole conductor: what lies under the rim, if anything, then the free surface.
struct Body {
    std::vector<Piece> base;
    Piece melt;

    /// Points along the whole meridian, with this many steps on each piece.
    [[nodiscard]] std::vector<MeridianPoint> outline(int each = 200) const;
};

/// r = radial · sin θ and z = centre − axial · cos θ, for θ from `from` to `to`.
[[nodiscard]] Curve spheroidArc(double radial, double axial, double centre, double from, double to);
[[nodiscard]] Curve straightLine(double fromR, double fromZ, double toR, double toZ);
[[nodiscard]] Curve partOf(Curve curve, double from, double to);

/// `count` + 1 points at equal steps of the parameter.
[[nodiscard]] std::vector<MeridianPoint> sample(const Curve& curve, int count);

/// The parameter at which a curve that begins below the height `z` and ends above it passes that height.
[[nodiscard]] double parameterAtHeight(const Curve& curve, double z);

/// The distance from (r, z) to a line through points.
[[nodiscard]] double distanceTo(const std::vector<MeridianPoint>& line, double r, double z);
/// Whether (r, z) lies between a whole meridian and the axis.
[[nodiscard]] bool encloses(const std::vector<MeridianPoint>& meridian, double r, double z);

/// Between a curve and the axis.
[[nodiscard]] double volumeWithin(const Curve& curve);

} // namespace lenz::crucible
