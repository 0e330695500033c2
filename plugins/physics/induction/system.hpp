#pragma once

#include "medium.hpp"

#include <lenz/sdk/assembler.hpp>
#include <lenz/sdk/edge_space.hpp>

#include <mutex>

namespace lenz::induction {

/// The answer of the medium to 1 A in each coil, at one frequency.
struct Response {
    ComplexMatrix potentials;  ///< The freedoms of the reduced potential, with a column for each coil.
    ComplexMatrix inductances; ///< The change of each mutual inductance from free space; H.
};

/// What all systems of a model share.
struct Discretization {
    const Medium& medium;
    const EdgeSpace& space;
    Gauge gauge;
    /// The freedoms of each coil's potential in free space, on the active cells.
    Matrix sources;
    std::shared_ptr<const LinearSolver<double>> realSolver;     ///< Null if the complex one needs no gauge.
    std::shared_ptr<const LinearSolver<Complex>> complexSolver; ///< Null for magnetostatics.
};

/// The eddy-current equation for a reduced potential a, beside the coils' own potential s:
///
///     curl curl a + curl (1/μ − 1) curl (s + a) + iωμ₀ (σ + iωε) (s + a) = 0
///
/// where a includes the gradient of the electric potential. In matrices that is C₀ a + D (s + a) = 0, and reciprocity
/// gives ΔM = −sᵀ D (s + a) / μ₀ from the bodies alone: neither the coils nor the air near them need cells.
class System {
public:
    /// Only `conductingCells` may conduct. The discretization must outlive the system.
    System(const Discretization& discretization, std::vector<int> conductingCells);

    /// One for each angular frequency. Safe to call concurrently.
    [[nodiscard]] std::vector<Response> solve(const Materials& materials, const std::vector<double>& omegas) const;

private:
    struct Magnetostatics;

    [[nodiscard]] std::shared_ptr<const Magnetostatics> magnetostatics(const Materials& materials) const;
    [[nodiscard]] Sparse<Complex> eddyMatrix(const Materials& materials, double omega, ComplexMatrix& loads) const;
    [[nodiscard]] bool conductsWeakly(const Materials& materials, double omega) const;

    const Discretization& shared_;
    std::vector<int> conducting_;
    Numbering numbering_;
    std::vector<int> freedomOf_; ///< Of each unknown.
    Assembler everyCell_;
    Assembler conductors_;
    SparseMatrix vacuum_; ///< C₀

    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Magnetostatics> unchanging_;
};

} // namespace lenz::induction
