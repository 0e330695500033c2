#pragma once

#include <lenz/mesh.hpp>

#include <cmath>
#include <numbers>

namespace lenz::meshing {

/// An electrode on a closed line, in radians: one turn goes once round it.
struct RimArc {
    double centre;
    double span; ///< 0 for a point.

    [[nodiscard]] bool covers(double angle) const {
        return std::abs(std::remainder(angle - centre, 2 * std::numbers::pi)) < span / 2;
    }

    /// The angles of its edges, or of the point.
    [[nodiscard]] std::vector<double> ends() const {
        return span > 0 ? std::vector{centre - span / 2, centre + span / 2} : std::vector{centre};
    }
};

/// The option "width".
[[nodiscard]] Option widthOption();

/// "width", and the options that space electrodes round a circle.
[[nodiscard]] std::vector<Option> circleOptions();

/// Electrodes of the option "width" at these angles, on a line of length 2π `radius`. Throws if two touch.
[[nodiscard]] std::vector<RimArc> arcsAt(const std::vector<double>& centres, const Options& width, double radius);

/// From the `circleOptions`, which may be absent.
[[nodiscard]] std::vector<RimArc> arcsOnCircle(const Options& electrodes, double radius);

/// The side of the cells at an electrode's edges, in radians: `plate` of its width, or `point` of the gap to the next.
[[nodiscard]] double sideAtEdges(const RimArc& arc, const std::vector<RimArc>& all, double plate, double point);

} // namespace lenz::meshing
