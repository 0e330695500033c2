#pragma once

#include <lenz/solver.hpp>

#include <optional>

namespace lenz::induction {

/// Solves (C + D) x = f where the eddy currents D are weak, to about 1e-9, without factorizing the air again.
///
/// It alternates between the electric potential, which needs D on the conductors alone, and the magnetic one, whose
/// real matrix C has the first `curlCount` unknowns. Gives nothing if that converges too slowly to pay.
[[nodiscard]] std::optional<ComplexMatrix> solveBySplitting(const Factorization<double>& magnetic, Index curlCount,
                                                            const Sparse<Complex>& eddy,
                                                            const LinearSolver<Complex>& solver,
                                                            const ComplexMatrix& rightSides);

} // namespace lenz::induction
