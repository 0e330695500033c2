#pragma once

#include "strike.hpp"

#include <lenz/sdk/matrix_sum.hpp>

namespace lenz::ert {

/// The finite element system, whose energy is
///
///     Σ_cells σ ∫ (|∇u|² + k² u²)  +  Σ_far faces σ α ∫ u²  +  Σ_plates (1/z) ∫ (u − U)².
///
/// The terms are the body's groups, with the coefficient σ, then the plates, with 1/z, or else the samples of their
/// tracks, with their weights over z. The unknowns are the potential u of each mode, then the plates' voltages U. The
/// earth is at infinity, or in a bounded body at the last electrode.
struct System {
    MatrixSum matrix;
    /// For each electrode that is not earthed, the load of 1 A from it to the earth. Its product with a solution is
    /// that electrode's voltage.
    SparseMatrix ports;
    Index modes;
    Index unknownsPerMode;
};

[[nodiscard]] System assembleSystem(const Body& body, const Electrodes& electrodes, const std::vector<Mode>& modes,
                                    int order);

} // namespace lenz::ert
