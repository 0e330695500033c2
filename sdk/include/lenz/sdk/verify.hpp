#pragma once

#include <lenz/runner/pipeline.hpp>

// The checks of `lenz verify`: whether components keep the contracts in their interfaces. What a component throws fails
// a check, except for an InputError, which passes through. For doctest, see testing.hpp.

namespace lenz {

class Regularizer;

struct Check {
    enum class Verdict : std::uint8_t { Passed, Failed, Skipped };

    std::string subject; ///< The component.
    std::string name;
    Verdict verdict;
    std::string finding; ///< What was measured and, after a failure, where.
};

using Checks = std::vector<Check>;

/// All of a pipeline: its reader, mesh and model and, if those pass, its methods and writers.
[[nodiscard]] Checks verify(const Pipeline& pipeline);

/// For each method, the derivative of its residual, its regularizer, and two iterations of its algorithm. Then the
/// writers, into memory.
[[nodiscard]] Checks verifyMethods(const Pipeline& pipeline);

/// Near `parameters`: the data, repeatability, threads, reciprocity and, for an exact derivative, the Taylor order, the
/// adjoint identity and the dense matrix against the products.
[[nodiscard]] Checks verifyModel(const ForwardModel& model, const Vector& parameters);

/// The gradient, the curvature, repeatability and threads.
[[nodiscard]] Checks verifyRegularizer(const Regularizer& regularizer, const Block& unknowns);

/// The cells, the boundaries and repeatability. `forSimulation` is the same source, made for simulating.
[[nodiscard]] Checks verifyMesh(const MeshSource& source, const MeshSource& forSimulation, const MeshRequest& request);

[[nodiscard]] Checks verifyReader(const Reader& reader, const std::filesystem::path& file);

[[nodiscard]] Index failures(const Checks& checks);

} // namespace lenz
