#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/linear_fit.hpp>

namespace lenz {
namespace {

/// Rotates a tall fit so that all but its first rows are zero, and moves their residual into the floor.
void makeSquare(LinearFit& fit) {
    const Index columns = fit.matrix.cols();
    Matrix joined(fit.matrix.rows(), columns + 1);
    joined << fit.matrix, fit.residual;
    const Matrix triangle = triangularFactor(std::move(joined));
    fit.matrix = triangle.topLeftCorner(columns, columns);
    fit.residual = triangle.col(columns).head(columns);
    fit.floor += triangle(columns, columns) * triangle(columns, columns);
}

/// Whether each row is a multiple of at most one row of the core.
bool onlyRepeats(const SparseMatrix& mixing) {
    SparseMatrix pattern = mixing;
    pattern.makeCompressed();
    pattern.coeffs() = 1;
    return (pattern * Vector::Ones(pattern.cols())).maxCoeff() <= 1;
}

} // namespace

LinearFit::LinearFit(const Jacobian& jacobian, const Vector& fullResidual)
    : residual(fullResidual), count(fullResidual.size()) {
    auto [mixing, core] = jacobian.factors();
    if (mixing.cols() <= mixing.rows() && onlyRepeats(mixing)) {
        const Vector norms = (mixing.cwiseAbs2().transpose() * Vector::Ones(count)).cwiseSqrt();
        const SparseMatrix basis = mixing * sparseDiagonal((norms.array() > 0).select(norms.cwiseInverse(), 0));
        residual = basis.transpose() * fullResidual;
        floor = (fullResidual - basis * residual).squaredNorm();
        matrix = std::move(core);
        matrix.array().colwise() *= norms.array();
    } else if (mixing.cols() < std::min(mixing.rows(), core.cols())) {
        matrix = mixing;
        makeSquare(*this);
        matrix = matrix * core;
    } else {
        matrix = mixing * core;
    }
    if (!matrix.allFinite()) throw std::runtime_error("the Jacobian is not finite.");
    if (matrix.rows() > matrix.cols()) makeSquare(*this);
}

} // namespace lenz
