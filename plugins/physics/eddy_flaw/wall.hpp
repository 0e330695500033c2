#pragma once

#include "inspection.hpp"

#include <lenz/mesh.hpp>

namespace lenz::eddy_flaw {

/// A ring of rectangular section.
struct Ring {
    Interval r;
    Interval z;

    [[nodiscard]] double area() const { return r.length() * z.length(); }
    [[nodiscard]] Ring within(const Ring& other) const { return {r.within(other.r), z.within(other.z)}; }
};

/// Where the contrast χ = σ/σ₀ − 1 of the wall may differ from 0.
///
/// Known notches need not follow the cells. They leave the fraction m of the conductivity, so that
/// χ = (m − 1) + m χⱼ in cell j. That is a sum over rings, the pieces.
struct Wall {
    /// Adds `weight` times the contrast of its cell to χ; or, without a cell, `weight` itself.
    struct Piece {
        Ring ring;
        double weight;
        std::optional<Index> cell;
    };

    std::vector<Ring> cells;
    std::vector<Ring> notches;
    std::vector<Piece> pieces;
    Interval span; ///< Of all pieces, along z.
};

[[nodiscard]] Option notchesOption();

/// The cells are those of the mesh, and the notches those of the model's options.
[[nodiscard]] Wall readWall(const Options& options, const Mesh& mesh, const Tube& tube);

/// In each cell: the tube's, covered by the inclusions.
[[nodiscard]] Vector cellConductivity(const Mesh& mesh, const Tube& tube, const Options& inclusions);

} // namespace lenz::eddy_flaw
