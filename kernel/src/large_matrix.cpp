#include <lenz/large_matrix.hpp>

#include <omp.h>
#include <sys/mman.h>

#include <memory>

namespace lenz {

Matrix largeMatrix(Index rows, Index columns) {
    constexpr std::size_t hugePage = 2 << 20;
    Matrix matrix(rows, columns);
    void* start = matrix.data();
    std::size_t bytes = sizeof(double) * matrix.size();
    if (std::align(hugePage, hugePage, start, bytes) != nullptr)
        madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE);
    return matrix;
}

Index runLength(const Matrix& matrix) { return matrix.cols() / (Index{4} * omp_get_max_threads()) + 1; }

/// A sum is finite if all its terms are, and these are scaled so that it cannot overflow.
bool isFinite(const Matrix& matrix) {
    const Vector shares = Vector::Constant(matrix.rows(), 0.5 / static_cast<double>(matrix.rows() + 1));
    return Vector(matrix.transpose() * shares).allFinite();
}

} // namespace lenz
