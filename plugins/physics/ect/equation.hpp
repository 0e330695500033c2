#pragma once

#include "sensor.hpp"

#include <lenz/sdk/matrix_sum.hpp>
#include <lenz/solver.hpp>

namespace lenz::ect {

/// ∇·(ε∇u) = 0 by finite elements, with each conductor at one potential. Other boundaries are crossed by no flux.
///
/// The unknowns are the potentials off the metal, then that of each driven conductor. With K the matrix of
/// ∫ ε ∇u·∇v, a conductor's row of K u is its charge over ε₀. Unlike a flux through its surface, that residual is
/// symmetric and conservative, and its error is the square of the field's.
class Equation {
public:
    /// For each driven conductor at 1 V, with all others earthed, a column of each.
    struct Fields {
        Matrix potentials;
        Matrix charges; ///< On the driven conductors, over ε₀: Maxwell's capacitance matrix.
    };

    /// `permittivity` is of each cell, and stays so outside the `imaged` ones. A 2D mesh is `depth` deep.
    Equation(const Mesh& mesh, const Sensor& sensor, const std::vector<int>& imaged, const Vector& permittivity,
             int order, double depth);

    /// The imaged cells' part of K, with a term for each.
    [[nodiscard]] const MatrixSum& imagedPart() const { return imaged_; }
    [[nodiscard]] Index size() const { return imaged_.size(); }
    [[nodiscard]] Index entryCount() const { return imaged_.entryCount() + fixed_.nonZeros(); }

    /// `permittivity` is of the imaged cells.
    [[nodiscard]] Fields solve(const LinearSolver<double>& solver, const Vector& permittivity) const;

    /// A column of the potentials, at the first `nodes` degrees of freedom: the mesh's nodes.
    [[nodiscard]] Vector atNodes(ConstVectorView potentials, Index nodes) const;

private:
    Index conductors_;
    Eigen::VectorXi unknownOf_; ///< For each degree of freedom; -1 on earthed metal.
    MatrixSum imaged_{0};
    SparseMatrix fixed_; ///< The other cells' part of K.
};

} // namespace lenz::ect
