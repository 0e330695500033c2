#pragma once

#include "winding.hpp"

#include <lenz/mesh.hpp>

namespace lenz::induction {

/// Windings in series, between two terminals. Its fields are those of 1 A in free space.
struct Coil {
    std::vector<Winding> windings;
    bool drives = true;
    bool senses = true;
    Options place; ///< For errors.

    [[nodiscard]] double distance(const Vector3& point) const;
    [[nodiscard]] Vector3 potential(const Vector3& point) const;
    [[nodiscard]] Vector3 fluxDensity(const Vector3& point) const;
    /// See `Form::elements`.
    [[nodiscard]] std::vector<CurrentElement> elements(int across) const;
};

/// In free space, to about 1e-5, or 1e-3 of a coil with itself; H. It is 0 if the windings' shares cancel to within the
/// quadrature's error.
[[nodiscard]] double mutualInductance(const Coil& drive, const Coil& sense);

/// Points along the middle of every winding, in columns.
[[nodiscard]] Matrix centreLines(const std::vector<Coil>& coils);

/// Throws InputError if a winding passes through one of the cells.
void checkClearance(const std::vector<Coil>& coils, const Mesh& mesh, const std::vector<int>& cells);

} // namespace lenz::induction
