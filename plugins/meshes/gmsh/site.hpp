#pragma once

#include "terrain.hpp"

#include <lenz/sdk/shape.hpp>

namespace lenz::meshing {

/// The piece of ground that a survey needs.
struct GroundSite {
    /// `positions` are in columns, (x, z) or (x, y, z). The options are those of the `ground` mesh.
    GroundSite(const Options& options, Matrix positions);

    [[nodiscard]] int dimension() const { return static_cast<int>(electrodes.rows()); }
    /// A volume with topography is meshed level, and its surface is then bent into shape.
    [[nodiscard]] bool bent() const { return dimension() == 3 && !terrain.level(); }

    Matrix electrodes;
    Terrain terrain;
    Vector spacing;        ///< From each electrode to the next.
    double typicalSpacing; ///< Their median.
    Box window;            ///< What is imaged. It reaches above the surface.
    double unit;           ///< The size of the survey without its remote electrodes.
    Point origin;          ///< In the middle of the window, at the lowest height of the surface.
    double reach;          ///< From the origin to the far boundary's sides and bottom, in units.
};

/// The worker's job, whose bodies are the window and then the inclusions. `fineness` scales the cells' sides.
[[nodiscard]] Json groundJob(const GroundSite& site, const std::vector<Inclusion>& inclusions, const Options& options,
                             double fineness);

} // namespace lenz::meshing
