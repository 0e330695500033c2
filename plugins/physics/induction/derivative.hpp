#pragma once

#include "system.hpp"

#include <lenz/jacobian.hpp>

namespace lenz::induction {

/// The derivative of the readings by the parameters, from the total fields that the solve has found anyway:
///
///     ∂M_ij/∂σ = −iω ∫ A_i · A_j      ∂M_ij/∂ε = iωε₀ ∂M_ij/∂σ      ∂M_ij/∂μ = ∫ B_i · B_j / (μ₀ μ²)
///
/// over a cell, with no complex conjugate. Every imaged cell must have had an electric potential in that solve.
[[nodiscard]] std::shared_ptr<const Jacobian> adjointDerivative(const Discretization& discretization,
                                                                const Protocol& protocol, const Materials& materials,
                                                                const std::vector<Response>& responses);

} // namespace lenz::induction
