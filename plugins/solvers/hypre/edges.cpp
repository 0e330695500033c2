#include "krylov.hpp"
#include "objects.hpp"
#include "solvers.hpp"

#include <array>

namespace lenz::hypre {
namespace {

/// One cycle of the auxiliary-space Maxwell solver, on the edges of lowest order (Hiptmair and Xu, "Nodal auxiliary
/// space preconditioning in H(curl) and H(div) spaces").
class MaxwellCycle {
public:
    MaxwellCycle(const SparseMatrix& lower, const EdgeStructure& edges)
        : gradient_(edges.gradient),
          coordinates_{ParVector(edges.nodes.row(0).transpose()), ParVector(edges.nodes.row(1).transpose()),
                       ParVector(edges.nodes.row(2).transpose())},
          cycle_(configured(), HYPRE_AMSSetup, HYPRE_AMSSolve, lower) {}

    Vector operator()(const Vector& residual) const { return cycle_(residual); }

private:
    Owned<HYPRE_Solver> configured() const {
        constexpr int hmisCoarsening = 10;
        constexpr int symmetricGaussSeidel = 8;
        constexpr int extendedInterpolation = 6;
        constexpr int componentwiseCycle = 13;
        const Session session;
        HYPRE_Solver handle = nullptr;
        check(HYPRE_AMSCreate(&handle), "make a Maxwell solver");
        Owned<HYPRE_Solver> solver(handle, {HYPRE_AMSDestroy});
        HYPRE_AMSSetMaxIter(handle, 1);
        HYPRE_AMSSetTol(handle, 0);
        HYPRE_AMSSetPrintLevel(handle, 0);
        HYPRE_AMSSetCycleType(handle, componentwiseCycle);
        HYPRE_AMSSetDiscreteGradient(handle, gradient_.get());
        HYPRE_AMSSetCoordinateVectors(handle, coordinates_[0].get(), coordinates_[1].get(), coordinates_[2].get());
        HYPRE_AMSSetAlphaAMGOptions(handle, hmisCoarsening, 0, symmetricGaussSeidel, 0.25, extendedInterpolation, 4);
        HYPRE_AMSSetBetaAMGOptions(handle, hmisCoarsening, 0, symmetricGaussSeidel, 0.25, extendedInterpolation, 4);
        // The coarsest nodal systems are singular, so they are relaxed and not eliminated.
        HYPRE_AMSSetAlphaAMGCoarseRelaxType(handle, symmetricGaussSeidel);
        HYPRE_AMSSetBetaAMGCoarseRelaxType(handle, symmetricGaussSeidel);
        return solver;
    }

    ParMatrix gradient_;
    std::array<ParVector, 3> coordinates_;
    Cycle cycle_;
};

/// Gauss-Seidel sweeps over all unknowns, around that cycle. Functions of a higher order are local enough for them.
Preconditioner hierarchical(const SparseMatrix& lower, const EdgeStructure& edges) {
    const Index lowest = edges.gradient.rows();
    const auto cycle = std::make_shared<const MaxwellCycle>(lower.topLeftCorner(lowest, lowest), edges);
    return [cycle, lowest, lower](const Vector& residual) {
        const auto left = [&](const Vector& x) -> Vector {
            return residual - lower.selfadjointView<Eigen::Lower>() * x;
        };
        Vector x = lower.triangularView<Eigen::Lower>().solve(residual);
        x.head(lowest) += (*cycle)(left(x).head(lowest));
        x += lower.transpose().triangularView<Eigen::Upper>().solve(left(x));
        return x;
    };
}

/// Curl-curl plus i times a mass matrix is preconditioned by their plain sum, which is real and within √2 of it.
template <class Scalar>
class EdgeSolver final : public LinearSolver<Scalar>, public KeepsNoFactors, public TakesUngauged {
public:
    EdgeSolver(const Options& options, const SolverContext& context) : stopping_(options), edges_(context.edges) {
        if (!edges_) throw Unsupported("it is for edge elements, and these are not.");
    }

    std::unique_ptr<Factorization<Scalar>> factorize(const Sparse<Scalar>& matrix) const override {
        SparseMatrix sum = matrix.real();
        sum.coeffs() += matrix.coeffs().imag();
        if (!(sum.diagonal().array() > 0).all())
            throw Infeasible("\"ams\" needs conduction to outweigh the displacement current. Use a direct solver.");
        sum.diagonal() *= 1 + 1e-8; // Gradients in the air have no energy of their own.
        return conjugateGradients(matrix, hierarchical(sum, *edges_), stopping_);
    }

    double memory(double matrix) const override { return 4 * matrix; }

private:
    Stopping stopping_;
    std::shared_ptr<const EdgeStructure> edges_;
};

} // namespace

void declareEdgeSolvers(Registrar& registrar) {
    const char* summary = "Conjugate gradients with multigrid for edge elements: memory grows as the unknowns do.";
    const std::vector<Option> options = Stopping::options(1e-6, 2000);
    registrar.add<LinearSolver<double>, EdgeSolver<double>>("ams", summary, options).priority = 4;
    registrar.add<LinearSolver<Complex>, EdgeSolver<Complex>>("ams", summary, options).priority = 4;
}

} // namespace lenz::hypre
