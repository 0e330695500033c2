#pragma once

#include <lenz/algebra.hpp>

#include <cholmod.h>

namespace lenz {

/// The right sides that `substitute` takes at once.
constexpr Index substitutionWidth = 16;

/// Solves with a simplicial factor L Lᵀ. CHOLMOD takes four right sides at a time, without vector instructions, and
/// then spends longer on a tomograph's dozens than on the factor.
void substitute(const cholmod_factor& factor, const Eigen::Ref<const Matrix>& rightSides, Eigen::Ref<Matrix> solutions);

/// The first half of that, in place, for right sides that are rows.
void substituteForwards(const cholmod_factor& factor, Eigen::Ref<Matrix> rows);

} // namespace lenz
