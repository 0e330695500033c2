#include <lenz/large_matrix.hpp>
#include <lenz/memory.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/linear_fit.hpp>
#include <lenz/sdk/parallel.hpp>

namespace lenz {
namespace {

/// As LinearFit, for several residuals at once.
struct Reduced {
    Matrix matrix;
    Matrix residuals;
    double floor = 0; ///< Of them all.
};

/// Rotates a tall fit so that all but its first rows are zero, and moves their residual into the floor.
void makeSquare(Reduced& fit) {
    const Index columns = fit.matrix.cols();
    const Index count = fit.residuals.cols();
    Matrix joined = Matrix::Zero(std::max(fit.matrix.rows(), columns + count), columns + count);
    joined.topRows(fit.matrix.rows()) << fit.matrix, fit.residuals;
    const Matrix triangle = triangularFactor(std::move(joined));
    fit.matrix = triangle.topLeftCorner(columns, columns);
    fit.residuals = triangle.block(0, columns, columns, count);
    fit.floor += triangle.block(columns, columns, count, count).squaredNorm();
}

/// Whether each row is a multiple of at most one row of the core.
bool onlyRepeats(const SparseMatrix& mixing) {
    SparseMatrix pattern = mixing;
    pattern.makeCompressed();
    pattern.coeffs() = 1;
    return (pattern * Vector::Ones(pattern.cols())).maxCoeff() <= 1;
}

Reduced reduce(const Jacobian& jacobian, const Matrix& full) {
    Reduced fit{.residuals = full};
    auto [mixing, core] = jacobian.factors();
    if (mixing.cols() <= mixing.rows() && onlyRepeats(mixing)) {
        const Vector norms = (mixing.cwiseAbs2().transpose() * Vector::Ones(full.rows())).cwiseSqrt();
        const SparseMatrix basis = mixing * sparseDiagonal((norms.array() > 0).select(norms.cwiseInverse(), 0));
        fit.residuals = basis.transpose() * full;
        fit.floor = (full - basis * fit.residuals).squaredNorm();
        fit.matrix = std::move(core);
        parallelRuns(fit.matrix.cols(), 1024, [&](Index first, Index count) {
            fit.matrix.middleCols(first, count).array().colwise() *= norms.array();
        });
    } else if (mixing.cols() < std::min(mixing.rows(), core.cols())) {
        fit.matrix = mixing;
        makeSquare(fit);
        fit.matrix = fit.matrix * core;
    } else {
        fit.matrix = mixing * core;
    }
    if (!isFinite(fit.matrix)) throw std::runtime_error("the Jacobian is not finite.");
    if (fit.matrix.rows() > fit.matrix.cols()) makeSquare(fit);
    return fit;
}

} // namespace

LinearFit::LinearFit(const Jacobian& jacobian, const Vector& fullResidual) : count(fullResidual.size()) {
    Reduced fit = reduce(jacobian, fullResidual);
    matrix = std::move(fit.matrix);
    residual = fit.residuals;
    floor = fit.floor;
}

void requireDenseJacobian(const Problem& problem) {
    requireRoomForJacobian(problem.dataCount(), problem.unknowns().size());
}

Matrix LinearFit::reduction(const Jacobian& jacobian) {
    return reduce(jacobian, Matrix::Identity(jacobian.rows(), jacobian.rows())).residuals;
}

} // namespace lenz
