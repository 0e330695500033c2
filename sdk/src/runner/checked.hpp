#pragma once

#include <lenz/guard.hpp>
#include <lenz/model.hpp>
#include <lenz/parametrization.hpp>
#include <lenz/regularizer.hpp>
#include <lenz/sensitivity.hpp>
#include <lenz/transform.hpp>

/// Calls to components, under a Guard. An answer that is unsafe to use is a PluginFault.
namespace lenz::checked {

/// Its channels and parameters.
void declarations(const ForwardModel& model);

/// Data that are not finite are Infeasible, so that an algorithm may shorten its step.
[[nodiscard]] std::shared_ptr<const Solution> solve(const ForwardModel& model, ConstVectorView parameters);

[[nodiscard]] Mesh mesh(const MeshSource& source, const MeshRequest& request);

[[nodiscard]] Penalty penalty(const Regularizer& regularizer, ConstVectorView deviation);

/// The same sensitivity, whose Jacobians of `model` are watched.
[[nodiscard]] std::shared_ptr<Sensitivity> sensitivity(std::shared_ptr<Sensitivity> inner, const ForwardModel& model);

/// Of a block of `size` parameters.
[[nodiscard]] Vector values(const Parametrization& parametrization, ConstVectorView unknowns, Index size);
[[nodiscard]] SparseMatrix derivative(const Parametrization& parametrization, ConstVectorView unknowns, Index size);

/// With `size` unknowns.
[[nodiscard]] Vector fit(const Parametrization& parametrization, ConstVectorView values, Index size);

[[nodiscard]] Vector apply(const Transform& transform, ConstVectorView data);
/// Where the transform gives `size` values.
[[nodiscard]] SparseMatrix derivative(const Transform& transform, ConstVectorView data, Index size);

} // namespace lenz::checked
