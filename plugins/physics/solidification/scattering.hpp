#pragma once

#include "front.hpp"
#include "green.hpp"

namespace lenz::solidification {

/// The fields of a pipe with a liquid core, at one frequency. Rows are nodes of the front, at equal angles from 0.
struct Scattering {
    ComplexMatrix voltages;            ///< Sensors by sources, less those of the all-solid pipe.
    ComplexMatrix sourceFields;        ///< E for each source.
    ComplexMatrix sensorFields;        ///< The Green's function of each sensor, with the core,
    ComplexMatrix sensorFieldsInSolid; ///< and without it.
};

/// Solves the two boundary integral equations for M = E and J = ∂E/∂n on the front, by Nyström's method:
///
///     M/2 − ∫ (G₀ J − M ∂G₀/∂n′) ds′ = 0        with the liquid's free-space G₀,
///     M/2 + ∫ (G J − M ∂G/∂n′) ds′ = M₀         with the solid pipe's G and its field M₀.
///
/// `nodes` is even.
[[nodiscard]] Scattering scatter(const Rig& rig, const LayeredPipe& pipe, const Front& front, int nodes);

} // namespace lenz::solidification
