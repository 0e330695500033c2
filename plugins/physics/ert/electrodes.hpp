#pragma once

#include "tracks.hpp"

#include <lenz/mesh.hpp>

namespace lenz::ert {

/// A point of a mesh.
struct Site {
    int cell = 0;
    Vector barycentric;
};

/// Either plates, which cover faces of the mesh, or points.
struct Electrodes {
    std::vector<IndexMatrix> plates;
    std::vector<Site> sites;
    Matrix points;             ///< Where the sites are, in columns.
    std::vector<Track> tracks; ///< Of the plates, if their edges may move.

    [[nodiscard]] int count() const { return static_cast<int>(plates.size() + sites.size()); }
};

/// The mesh's boundaries electrode1, electrode2 and so on. If it has none, points at the `positions`, which are in
/// columns. Errors are reported at `model`.
[[nodiscard]] Electrodes findElectrodes(const Mesh& mesh, const Matrix& positions, const Options& model);

/// Points at positions that have the mesh's dimension. One that lies outside moves to the nearest point of the mesh,
/// with a warning, unless that is farther than the option "snap" of `model`.
[[nodiscard]] Electrodes placeElectrodes(const Mesh& mesh, const Matrix& positions, const Options& model);

} // namespace lenz::ert
