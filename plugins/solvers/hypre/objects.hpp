#pragma once

#include "session.hpp"

#include <lenz/sparse.hpp>

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

#include <memory>

// Owners of hypre's objects, each of which lives on this process alone.

namespace lenz::hypre {

/// Destroys one of hypre's handles with its own function.
template <class Handle> struct Destroyer {
    HYPRE_Int (*destroy)(Handle);

    void operator()(Handle handle) const {
        const Session session;
        destroy(handle);
    }
};

template <class Handle> using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroyer<Handle>>;

class ParMatrix {
public:
    /// Copies all of a matrix, which may be rectangular.
    explicit ParMatrix(const Eigen::SparseMatrix<double, Eigen::RowMajor>& matrix);

    [[nodiscard]] static ParMatrix fromLowerTriangle(const SparseMatrix& lower);

    [[nodiscard]] HYPRE_ParCSRMatrix get() const { return object_; }

private:
    Owned<HYPRE_IJMatrix> owner_;
    HYPRE_ParCSRMatrix object_ = nullptr;
};

class ParVector {
public:
    explicit ParVector(ConstVectorView values);

    [[nodiscard]] HYPRE_ParVector get() const { return object_; }

    /// hypre's own storage.
    [[nodiscard]] Eigen::Map<Vector> values() const;

private:
    Owned<HYPRE_IJVector> owner_;
    HYPRE_ParVector object_ = nullptr;
};

/// One cycle of one of hypre's solvers, from zero: a `Preconditioner`.
class Cycle {
public:
    /// `solver` has all its settings, and stops after one iteration. `setUp` and `solve` are its functions.
    Cycle(Owned<HYPRE_Solver> solver, HYPRE_PtrToParSolverFcn setUp, HYPRE_PtrToParSolverFcn solve,
          const SparseMatrix& lower);

    [[nodiscard]] Vector operator()(const Vector& residual) const;

private:
    ParMatrix matrix_;
    ParVector residual_;
    ParVector correction_;
    Owned<HYPRE_Solver> solver_;
    HYPRE_PtrToParSolverFcn solve_;
};

} // namespace lenz::hypre
