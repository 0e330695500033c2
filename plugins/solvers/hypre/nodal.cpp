#include "krylov.hpp"
#include "objects.hpp"
#include "solvers.hpp"

#include <Eigen/IterativeLinearSolvers>

namespace lenz::hypre {
namespace {

/// One V-cycle of BoomerAMG.
Preconditioner multigrid(const SparseMatrix& lower) {
    constexpr int hmisCoarsening = 10;
    constexpr int extendedInterpolation = 6;
    constexpr int symmetricGaussSeidel = 6;
    const Session session;
    HYPRE_Solver handle = nullptr;
    check(HYPRE_BoomerAMGCreate(&handle), "make a multigrid");
    Owned<HYPRE_Solver> solver(handle, {HYPRE_BoomerAMGDestroy});
    HYPRE_BoomerAMGSetMaxIter(handle, 1);
    HYPRE_BoomerAMGSetTol(handle, 0);
    HYPRE_BoomerAMGSetCoarsenType(handle, hmisCoarsening);
    HYPRE_BoomerAMGSetStrongThreshold(handle, 0.25);
    HYPRE_BoomerAMGSetInterpType(handle, extendedInterpolation);
    HYPRE_BoomerAMGSetPMaxElmts(handle, 4);
    HYPRE_BoomerAMGSetRelaxType(handle, symmetricGaussSeidel);
    const auto cycle =
        std::make_shared<const Cycle>(std::move(solver), HYPRE_BoomerAMGSetup, HYPRE_BoomerAMGSolve, lower);
    return [cycle](const Vector& residual) { return (*cycle)(residual); };
}

/// The factor has as many entries as the matrix.
Preconditioner incompleteCholesky(const SparseMatrix& lower) {
    const auto factor =
        std::make_shared<Eigen::IncompleteCholesky<double, Eigen::Lower, Eigen::NaturalOrdering<int>>>();
    if (factor->compute(lower); factor->info() != Eigen::Success)
        throw Infeasible("the incomplete Cholesky factorization broke down: the matrix is not positive definite.");
    return [factor](const Vector& residual) -> Vector { return factor->solve(residual); };
}

Preconditioner unpreconditioned(const SparseMatrix& /*lower*/) {
    return [](const Vector& residual) { return residual; };
}

/// Conjugate gradients for nodal elements, with a preconditioner that is made from the matrix's real part and takes
/// about `Copies` times its memory.
template <class Scalar, Preconditioner (*Prepare)(const SparseMatrix&), int Copies>
class NodalSolver final : public LinearSolver<Scalar>, public KeepsNoFactors {
public:
    NodalSolver(const Options& options, const SolverContext& context) : stopping_(options) {
        if (context.edges) throw Unsupported("it is for nodal elements, and these are edge elements.");
    }

    std::unique_ptr<Factorization<Scalar>> factorize(const Sparse<Scalar>& matrix) const override {
        const SparseMatrix& realPart = matrix.real();
        if (!matrix.coeffs().allFinite()) throw Infeasible("the system matrix is not finite.");
        if ((realPart.diagonal().array() <= 0).any()) throw Infeasible("the system matrix is not positive definite.");
        return conjugateGradients(matrix, Prepare(realPart), stopping_);
    }

    double memory(double matrix) const override { return (2 + Copies) * matrix; }

private:
    Stopping stopping_;
};

} // namespace

void declareNodalSolvers(Registrar& registrar) {
    constexpr double tolerance = 1e-10;
    const char* summary = "Conjugate gradients with algebraic multigrid: time and memory grow as the unknowns do.";
    registrar
        .add<LinearSolver<double>, NodalSolver<double, multigrid, 8>>("multigrid", summary,
                                                                      Stopping::options(tolerance, 500))
        .priority = 5;
    registrar
        .add<LinearSolver<Complex>, NodalSolver<Complex, multigrid, 5>>("multigrid", summary,
                                                                        Stopping::options(tolerance, 500))
        .priority = 5;
    registrar.add<LinearSolver<double>, NodalSolver<double, incompleteCholesky, 2>>(
        "incomplete-cholesky", "Conjugate gradients with an incomplete Cholesky factor, for comparison.",
        Stopping::options(tolerance, 5000));
    registrar.add<LinearSolver<double>, NodalSolver<double, unpreconditioned, 0>>(
        "cg", "Plain conjugate gradients, for comparison.", Stopping::options(tolerance, 50000));
}

} // namespace lenz::hypre
