#include <lenz/sparse.hpp>

namespace lenz {

SparseMatrix sparseMatrix(Index rows, Index columns, const Entries& entries) {
    SparseMatrix matrix(rows, columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

SparseMatrix sparseDiagonal(ConstVectorView diagonal) {
    SparseMatrix matrix(diagonal.size(), diagonal.size());
    matrix.setIdentity();
    matrix.coeffs() = diagonal;
    return matrix;
}

SparseMatrix stackedDiagonal(const ComplexVector& factors, bool complex) {
    if (!complex) return sparseDiagonal(factors.real());
    const Index size = factors.size();
    Entries entries;
    for (Index i = 0; i < size; ++i) {
        entries.emplace_back(i, i, factors[i].real());
        entries.emplace_back(size + i, size + i, factors[i].real());
        if (factors[i].imag() == 0) continue;
        entries.emplace_back(i, size + i, -factors[i].imag());
        entries.emplace_back(size + i, i, factors[i].imag());
    }
    return sparseMatrix(2 * size, 2 * size, entries);
}

void appendBlock(Entries& entries, const SparseMatrix& block, Index row, Index column) {
    for (Index j = 0; j < block.outerSize(); ++j) {
        for (SparseMatrix::InnerIterator entry(block, j); entry; ++entry) {
            entries.emplace_back(row + entry.row(), column + j, entry.value());
        }
    }
}

} // namespace lenz
