#include "splitting.hpp"

namespace lenz::induction {
namespace {

/// Vectors in rows, so that one pass over a sparse matrix serves them all.
using Rows = ComplexMatrix;

/// Subtracts value · from.col(source) from to.col(target). Spelled out, since this is the hot loop.
void subtract(Rows& to, Index target, Complex value, const Rows& from, Index source) {
    auto* out = reinterpret_cast<double*>(&to(0, target));
    const auto* in = reinterpret_cast<const double*>(&from(0, source));
    const Index count = to.rows();
#pragma omp simd
    for (Index i = 0; i < count; ++i) {
        out[2 * i] -= value.real() * in[2 * i] - value.imag() * in[2 * i + 1];
        out[2 * i + 1] -= value.real() * in[2 * i + 1] + value.imag() * in[2 * i];
    }
}

/// Calls `visit(row, column, value)` for the entries of the first columns.
template <class Visit> void forEachEntry(const Sparse<Complex>& matrix, Index columns, Visit visit) {
    for (Index column = 0; column < columns; ++column) {
        for (Sparse<Complex>::InnerIterator entry(matrix, column); entry; ++entry)
            visit(entry.row(), column, entry.value());
    }
}

ComplexMatrix solveParts(const Factorization<double>& factors, const ComplexMatrix& rightSides) {
    Matrix parts(rightSides.rows(), 2 * rightSides.cols());
    parts << rightSides.real(), rightSides.imag();
    parts = factors.solve(parts);
    ComplexMatrix solutions = parts.leftCols(rightSides.cols());
    solutions.imag() = parts.rightCols(rightSides.cols());
    return solutions;
}

} // namespace

std::optional<ComplexMatrix> solveBySplitting(const Factorization<double>& magnetic, Index curlCount,
                                              const Sparse<Complex>& eddy, const LinearSolver<Complex>& solver,
                                              const ComplexMatrix& rightSides) {
    constexpr double tolerance = 1e-8;
    constexpr int mostSweeps = 14;
    const Index gradientCount = eddy.rows() - curlCount;
    const auto electric = solver.factorize(eddy.bottomRightCorner(gradientCount, gradientCount));
    Rows solutions = Rows::Zero(rightSides.cols(), rightSides.rows());
    Rows currents = solutions.leftCols(curlCount);
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        Rows loads = rightSides.transpose();
        forEachEntry(eddy, sweep > 0 ? curlCount : 0, [&](Index row, Index column, Complex value) {
            if (row != column) subtract(loads, row, value, solutions, column);
        });
        solutions.rightCols(gradientCount) = electric->solve(loads.rightCols(gradientCount).transpose()).transpose();
        forEachEntry(eddy, curlCount,
                     [&](Index row, Index column, Complex value) { subtract(loads, column, value, solutions, row); });

        const Vector changes = (loads.leftCols(curlCount) - currents).rowwise().norm();
        currents = loads.leftCols(curlCount);
        if ((changes.array() <= tolerance * currents.rowwise().norm().array()).all()) return solutions.transpose();
        solutions.leftCols(curlCount) = solveParts(magnetic, currents.transpose()).transpose();
    }
    return std::nullopt;
}

} // namespace lenz::induction
