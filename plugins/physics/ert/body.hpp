#pragma once

#include "electrodes.hpp"

#include <lenz/parameters.hpp>

namespace lenz::ert {

/// The conductor, and the cells of it that are imaged.
///
/// A mesh with the boundary "far" is a piece of unbounded ground. If it also has the boundary "window", the cells
/// between the two are padding: each keeps its ratio to the nearest imaged cell.
struct Body {
    /// Cells whose conductivity is `ratio` times that of one sample of the image.
    struct Group {
        std::vector<int> cells;
        int sample;
        Complex ratio;
    };

    /// A face of the boundary "far".
    struct FarFace {
        int cell;
        Eigen::VectorXi nodes;
    };

    std::shared_ptr<const Mesh> mesh;
    std::vector<FarFace> far;
    std::shared_ptr<const Field> image;
    ComplexVector conductivity; ///< Of each sample, at the start.
    std::vector<Group> groups;
    std::vector<Eigen::Matrix3d> tensors; ///< Of each cell, over its conductivity. Empty if all are isotropic.

    [[nodiscard]] bool unbounded() const { return !far.empty(); }
    [[nodiscard]] Eigen::Matrix3d tensor(Index cell) const {
        return tensors.empty() ? Eigen::Matrix3d::Identity() : tensors[cell];
    }
};

/// `conductivity` has a value for each cell.
[[nodiscard]] Body makeBody(const std::shared_ptr<const Mesh>& mesh, const Electrodes& electrodes,
                            const ComplexVector& conductivity, std::vector<Eigen::Matrix3d> tensors);

/// Splits the tetrahedra around point electrodes that are on nodes, where they are too large for the potential's peak.
/// The image keeps its cells. If this returns true, the electrodes' sites no longer hold.
bool gradeTowards(Body& body, const Electrodes& electrodes);

} // namespace lenz::ert
