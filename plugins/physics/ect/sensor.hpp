#pragma once

#include <lenz/mesh.hpp>

namespace lenz::ect {

/// The metal of a sensor, as faces of a mesh.
struct Sensor {
    struct Conductor {
        std::string name;
        IndexMatrix faces;
        int electrode; ///< That it is driven with, from 0; -1 if it is always earthed.
    };

    /// The electrodes in order, then the driven guards.
    std::vector<Conductor> driven;
    std::vector<Conductor> earthed;
    int electrodes = 0;

    /// The voltage on each of `driven` (rows) while each electrode (columns) is at 1 V.
    [[nodiscard]] Matrix drives() const;
};

/// Finds the boundaries electrode1, electrode2 and so on, any of guard1, guard2 and so on, and those that the model's
/// "earthed" names. Refuses conductors that touch, and parts of the mesh that touch none.
[[nodiscard]] Sensor findSensor(const Mesh& mesh, const Options& model);

/// The cells of the regions that the model's "imaged" names.
[[nodiscard]] std::vector<int> imagedCells(const Mesh& mesh, const Options& model);

} // namespace lenz::ect
