#include "wall.hpp"

#include <lenz/sdk/materials.hpp>

#include <fmt/core.h>

namespace lenz::eddy_flaw {
namespace {

Option conductivityOption() { return option::number("conductivity", "S/m", "0 for a void.").atLeast(0).byDefault(0); }

std::vector<Ring> cellRings(const Options& options, const Mesh& mesh, const Tube& tube) {
    if (mesh.dimension() != 2 || hasSimplices(mesh)) {
        throw options.error("needs a mesh of rectangles in (r, z), such as \"grid\".");
    }
    // Radii that were rounded may overshoot the wall a little.
    const double slack = 1e-3 * tube.radii.length();
    const Interval radii{mesh.nodes.row(0).minCoeff(), mesh.nodes.row(0).maxCoeff()};
    if (radii.low < tube.radii.low - slack || radii.high > tube.radii.high + slack) {
        throw options["tube"].error(fmt::format(
            "has its wall from r = {} to {} m, but the mesh reaches from {} to {} m. The mesh is in (r, z), "
            "and must lie within the wall.",
            tube.radii.low, tube.radii.high, radii.low, radii.high));
    }
    std::vector<Ring> rings;
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        const Corners corners = cellCorners(mesh, cell);
        const auto along = [&](int axis) {
            return Interval{corners.row(axis).minCoeff(), corners.row(axis).maxCoeff()};
        };
        rings.push_back({along(0).within(tube.radii), along(1)});
    }
    return rings;
}

void addNotch(Wall& wall, const Options& notch, const Tube& tube) {
    const std::vector<double> low = notch["min"].numbers();
    const std::vector<double> high = notch["max"].numbers();
    if (low[0] >= high[0] || low[1] >= high[1]) throw notch["max"].error("must exceed \"min\" along r and along z.");
    const Ring ring{Interval{low[0], high[0]}.within(tube.radii), {low[1], high[1]}};
    if (ring.area() == 0) {
        throw notch.error(fmt::format("lies outside the wall, r = {} to {} m.", tube.radii.low, tube.radii.high));
    }
    for (const Ring& earlier : wall.notches) {
        if (ring.within(earlier).area() > 0) throw notch.error("overlaps an earlier notch.");
    }
    const double contrast = notch["conductivity"].number() / tube.conductivity - 1;
    wall.notches.push_back(ring);
    wall.pieces.push_back({ring, contrast, std::nullopt});
    for (Index cell = 0; cell < std::ssize(wall.cells); ++cell) {
        const Ring shared = ring.within(wall.cells[cell]);
        if (shared.area() > 0) wall.pieces.push_back({shared, contrast, cell});
    }
}

} // namespace

Option notchesOption() {
    const auto corner = [](const char* name) { return option::number(name, "m", "A corner, (r, z).").list(2, 2); };
    return option::object("notches", "Known irregularities, on the mesh or beside it. The data include their signal.",
                          {corner("min"), corner("max"), conductivityOption()})
        .list(0)
        .optional();
}

Wall readWall(const Options& options, const Mesh& mesh, const Tube& tube) {
    Wall wall{.cells = cellRings(options, mesh, tube)};
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) wall.pieces.push_back({wall.cells[cell], 1, cell});
    for (const Options& notch : options["notches"].items()) addNotch(wall, notch, tube);
    wall.span = wall.cells.front().z;
    for (const Wall::Piece& piece : wall.pieces) {
        wall.span = {std::min(wall.span.low, piece.ring.z.low), std::max(wall.span.high, piece.ring.z.high)};
    }
    return wall;
}

Vector cellConductivity(const Mesh& mesh, const Tube& tube, const Options& inclusions) {
    Vector values = Vector::Constant(mesh.cellCount(), tube.conductivity);
    for (const Inclusion& inclusion : readInclusions(inclusions, 2)) {
        const double inside = inclusion.material.as(materialOption({conductivityOption()}))["conductivity"].numberOr(0);
        double covered = 0;
        for (Index cell = 0; cell < values.size(); ++cell) {
            const double fraction = std::min(volumeFraction(inclusion.shape, cellCorners(mesh, cell)), 1.0);
            values[cell] = std::lerp(values[cell], inside, fraction);
            covered += fraction;
        }
        if (covered == 0) throw inclusion.place.error("lies outside the mesh. Points are (r, z), in metres.");
    }
    return values;
}

} // namespace lenz::eddy_flaw
