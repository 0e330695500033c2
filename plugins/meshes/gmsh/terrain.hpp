#pragma once

#include <lenz/mesh.hpp>

namespace lenz::meshing {

/// The ground's surface: height = offset + Σ weight · (distance in plan from a point), within the points' heights.
/// That passes through the points. Along a line it is straight between them, and level beyond them.
struct Terrain {
    Matrix points; ///< In columns, with the height last.
    Vector weights;
    double offset = 0;

    [[nodiscard]] double lowest() const { return points.bottomRows(1).minCoeff(); }
    [[nodiscard]] double highest() const { return points.bottomRows(1).maxCoeff(); }
    [[nodiscard]] bool level() const { return lowest() == highest(); }

    /// The height of the surface above or below a position.
    [[nodiscard]] double heightAt(const Vector& position) const;
};

/// From the option "surface": a height or points. Without it, through the electrodes that are not in boreholes.
[[nodiscard]] Terrain terrainOf(const Options& surface, const Matrix& electrodes);

} // namespace lenz::meshing
