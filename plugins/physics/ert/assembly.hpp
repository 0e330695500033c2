#pragma once

#include <lenz/mesh.hpp>
#include <lenz/sdk/matrix_sum.hpp>

namespace lenz::ert {

/// The faces of the mesh's boundaries electrode1, electrode2 and so on. Errors are reported at `model`.
[[nodiscard]] std::vector<IndexMatrix> findElectrodes(const Mesh& mesh, const Options& model);

/// The complete electrode model, whose energy is
///
///     Σ_cells σ ∫ |∇u|²  +  Σ_electrodes (1/z) ∫ (u − U)².
///
/// The terms are the cells, with the coefficient σ, then the electrodes, with 1/z. The unknowns are the potential u,
/// then the voltages U of all electrodes but the last, which is earthed. A 2D mesh is `depth` deep.
[[nodiscard]] MatrixSum assembleSystem(const Mesh& mesh, const std::vector<IndexMatrix>& electrodes, int order,
                                       double depth);

} // namespace lenz::ert
