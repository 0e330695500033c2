#include "substitution.hpp"

#include <lenz/cholesky.hpp>
#include <lenz/large_matrix.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/factor_size.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/pattern_cache.hpp>
#include <lenz/solver.hpp>

#include <cholmod.h>
#include <omp.h>

namespace lenz {
namespace {

/// CHOLMOD's settings and scratch space, which one thread may use at a time.
class Workspace {
public:
    Workspace() {
        cholmod_start(&common_);
        common_.print = 0;
        common_.final_ll = 1;    // The other form, LDLᵀ, would accept an indefinite matrix.
        common_.final_super = 0; // Unless final_asis is set.
        common_.quick_return_if_not_posdef = 1;
    }
    ~Workspace() { cholmod_finish(&common_); }
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    cholmod_common* get() { return &common_; }

    void check() const {
        if (common_.status == CHOLMOD_OUT_OF_MEMORY || common_.status == CHOLMOD_TOO_LARGE) throw std::bad_alloc();
        if (common_.status == CHOLMOD_NOT_POSDEF) throw Infeasible("the system matrix is not positive definite.");
        if (common_.status < 0)
            throw std::runtime_error("CHOLMOD failed with status " + std::to_string(common_.status));
    }

private:
    cholmod_common common_{};
};

std::shared_ptr<cholmod_factor> owned(cholmod_factor* factor) {
    return {factor, [](cholmod_factor* unused) { cholmod_free_factor(&unused, Workspace().get()); }};
}

// CHOLMOD takes pointers that are not const even where it only reads.
cholmod_sparse lowerTriangleOf(const SparseMatrix& matrix) {
    const auto size = static_cast<std::size_t>(matrix.rows());
    return {.nrow = size,
            .ncol = size,
            .nzmax = static_cast<std::size_t>(matrix.nonZeros()),
            .p = const_cast<int*>(matrix.outerIndexPtr()),
            .i = const_cast<int*>(matrix.innerIndexPtr()),
            .x = const_cast<double*>(matrix.valuePtr()),
            .stype = -1,
            .itype = CHOLMOD_INT,
            .xtype = CHOLMOD_REAL,
            .dtype = CHOLMOD_DOUBLE,
            .sorted = 1,
            .packed = 1};
}

cholmod_dense columnsOf(const Matrix& matrix, Index first, Index count) {
    const auto rows = static_cast<std::size_t>(matrix.rows());
    return {.nrow = rows,
            .ncol = static_cast<std::size_t>(count),
            .nzmax = rows * count,
            .d = rows,
            .x = const_cast<double*>(matrix.col(first).data()),
            .xtype = CHOLMOD_REAL,
            .dtype = CHOLMOD_DOUBLE};
}

class Cholesky final : public Factorization<double>, public HasCholeskyFactor {
public:
    explicit Cholesky(std::shared_ptr<cholmod_factor> factor) : factor_(std::move(factor)) {}

    Matrix solve(const Matrix& rightSides) const override {
        // Wide batches suit BLAS, but leave threads idle unless there are many.
        const bool simplicial = factor_->is_super == 0;
        const Index batch = simplicial || rightSides.cols() <= 512 ? substitutionWidth : 64;
        Matrix solutions = largeMatrix(rightSides.rows(), rightSides.cols());
        parallelRuns(rightSides.cols(), batch, [&](Index first, Index count) {
            if (simplicial && count > 1) {
                substitute(*factor_, rightSides.middleCols(first, count), solutions.middleCols(first, count));
            } else {
                solveSystem(CHOLMOD_A, columnsOf(rightSides, first, count), solutions.middleCols(first, count));
            }
        });
        return solutions;
    }

    void divideRows(Matrix& rows) const override {
        if (factor_->is_super == 0) {
            parallelRuns(rows.rows(), std::min<Index>(rows.rows() / 2 + 1, 256), [&](Index first, Index count) {
                substituteForwards(*factor_, rows.middleRows(first, count));
            });
            return;
        }
        const auto order = Eigen::VectorXi::Map(static_cast<const int*>(factor_->Perm), rows.cols());
        parallelRuns(rows.rows(), 32, [&](Index first, Index count) {
            Matrix columns = largeMatrix(rows.cols(), count);
            for (Index j = 0; j < rows.cols(); ++j) columns.row(j) = rows.col(order[j]).segment(first, count);
            solveSystem(CHOLMOD_L, columnsOf(columns, 0, count), columns);
            rows.middleRows(first, count) = columns.transpose();
        });
    }

private:
    void solveSystem(int system, cholmod_dense given, Eigen::Ref<Matrix> solutions) const {
        Workspace workspace;
        cholmod_dense* found = cholmod_solve(system, factor_.get(), &given, workspace.get());
        workspace.check();
        solutions = Matrix::Map(static_cast<double*>(found->x), solutions.rows(), solutions.cols());
        cholmod_free_dense(&found, workspace.get());
    }

    std::shared_ptr<cholmod_factor> factor_;
};

/// CHOLMOD's loops ask for four threads whatever the setting. Only a team's limit overrides that.
void factorizeOn(int threads, cholmod_sparse* matrix, cholmod_factor* factor, cholmod_common* common) {
    if (factor->is_super == 0 || omp_get_level() > 0) {
        cholmod_factorize(matrix, factor, common);
        return;
    }
    const int usual = omp_get_max_threads();
    omp_set_num_threads(threads); // For BLAS, which would wait for ever on threads that the limit withholds.
#pragma omp teams num_teams(1) thread_limit(threads)
    cholmod_factorize(matrix, factor, common);
    omp_set_num_threads(usual);
}

/// Whether the supernodes are small, as in most 2D problems. Threads then do not pay, and single columns solve faster.
bool isThin(const cholmod_factor& factor) {
    constexpr double flopsPerEntry = 100;
    const Vector counts =
        Eigen::VectorXi::Map(static_cast<const int*>(factor.ColCount), static_cast<Index>(factor.n)).cast<double>();
    return counts.squaredNorm() < flopsPerEntry * counts.sum();
}

class Cholmod final : public LinearSolver<double> {
public:
    /// Factors are quicker than multigrid for the dozens of right sides of a tomograph, until they fill gigabytes.
    Cholmod(const Options& /*options*/, const Context& context) {
        const Index most = context.dimension == 3 ? 400'000 : 8'000'000;
        if (context.size > most && !context.named && !context.edges)
            throw Unsupported("multigrid suits " + std::to_string(context.size) + " unknowns better.");
        declineWhatCannotFit<double>(context);
    }

    std::unique_ptr<Factorization<double>> factorize(const SparseMatrix& matrix) const override {
        cholmod_sparse lower = lowerTriangleOf(matrix);
        Workspace workspace;
        const auto symbolic = cache_.get(matrix, [&] {
            auto analysis = owned(cholmod_analyze(&lower, workspace.get()));
            workspace.check();
            return analysis;
        });
        auto factor = owned(cholmod_copy_factor(symbolic.get(), workspace.get()));
        workspace.check();
        const bool thin = isThin(*factor);
        workspace.get()->final_asis = thin ? 0 : 1;
        factorizeOn(thin ? 1 : omp_get_max_threads(), &lower, factor.get(), workspace.get());
        workspace.check();
        return std::make_unique<Cholesky>(std::move(factor));
    }

private:
    mutable PatternCache<cholmod_factor> cache_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<LinearSolver<double>, Cholmod>("cholmod", "Sparse Cholesky, supernodal where that pays.").priority =
        10;
}

} // namespace lenz
