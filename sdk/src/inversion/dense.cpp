#include <lenz/sdk/dense.hpp>

#include <lenz/error.hpp>

// NOLINTBEGIN(readability-identifier-naming): LAPACKE reads these names, to use C++'s complex numbers.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
// NOLINTEND(readability-identifier-naming)
#include <fmt/core.h>
#include <lapacke.h>
#include <omp.h>

#include <stdexcept>

namespace lenz {
namespace {

void checkLapack(lapack_int status, const char* what) {
    if (status == 0) return;
    throw std::runtime_error(fmt::format("{} failed (LAPACK status {}): its matrix may not be finite.", what, status));
}

/// A small factorization is thousands of tiny threaded calls. They gain nothing, and crawl on a busy machine.
class ThreadsFor {
public:
    template <class Scalar> explicit ThreadsFor(const DenseMatrix<Scalar>& matrix) {
        if (std::min(matrix.rows(), matrix.cols()) < 600) omp_set_num_threads(1);
    }
    ~ThreadsFor() { omp_set_num_threads(threads_); }
    ThreadsFor(const ThreadsFor&) = delete;
    ThreadsFor& operator=(const ThreadsFor&) = delete;

private:
    int threads_ = omp_get_max_threads();
};

lapack_int narrow(Index size) { return static_cast<lapack_int>(size); }

template <class Scalar, class Routine>
DenseMatrix<Scalar> solveBy(Routine routine, DenseMatrix<Scalar>& matrix, DenseMatrix<Scalar>& rightSides) {
    const ThreadsFor threads(matrix);
    const lapack_int size = narrow(matrix.rows());
    std::vector<lapack_int> pivots(size);
    if (routine(LAPACK_COL_MAJOR, size, narrow(rightSides.cols()), matrix.data(), size, pivots.data(),
                rightSides.data(), size) != 0) {
        throw Infeasible("a dense system is singular or not finite.");
    }
    return std::move(rightSides);
}

} // namespace

Matrix solveSquare(Matrix matrix, Matrix rightSides) { return solveBy(LAPACKE_dgesv, matrix, rightSides); }

ComplexMatrix solveSquareComplex(ComplexMatrix matrix, ComplexMatrix rightSides) {
    return solveBy(LAPACKE_zgesv, matrix, rightSides);
}

std::optional<Vector> solveDefinite(Matrix matrix, Vector rightSide) {
    const ThreadsFor threads(matrix);
    const lapack_int size = narrow(matrix.rows());
    if (LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', size, 1, matrix.data(), size, rightSide.data(), size) != 0)
        return std::nullopt;
    return rightSide;
}

ComplexVector eigenvalues(Matrix matrix) {
    const ThreadsFor threads(matrix);
    const lapack_int size = narrow(matrix.rows());
    Vector parts(2 * size);
    checkLapack(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', size, matrix.data(), size, parts.data(), parts.data() + size,
                              nullptr, 1, nullptr, 1),
                "an eigenvalue decomposition");
    return unstack(parts, true);
}

Eigensystem symmetricEigensystem(Matrix matrix) {
    const FactoredEigensystem factored(std::move(matrix));
    return {factored.values(), factored.vectors()};
}

FactoredEigensystem::FactoredEigensystem(Matrix matrix)
    : reflectors_(std::move(matrix)), scales_(reflectors_.rows()), values_(reflectors_.rows()),
      tridiagonalVectors_(Matrix::Zero(reflectors_.rows(), reflectors_.rows())) {
    const ThreadsFor threads(reflectors_);
    const lapack_int size = narrow(values_.size());
    if (size == 0) return;
    Vector beside(size);
    checkLapack(LAPACKE_dsytrd(LAPACK_COL_MAJOR, 'L', size, reflectors_.data(), size, values_.data(), beside.data(),
                               scales_.data()),
                "an eigenvalue decomposition");
    checkLapack(
        LAPACKE_dstedc(LAPACK_COL_MAJOR, 'I', size, values_.data(), beside.data(), tridiagonalVectors_.data(), size),
        "an eigenvalue decomposition");
}

Vector FactoredEigensystem::analyze(const Vector& vector) const {
    return tridiagonalVectors_.transpose() * reflect('T', vector).col(0);
}

Vector FactoredEigensystem::synthesize(const Vector& parts) const { return reflect('N', tridiagonalVectors_ * parts); }

Matrix FactoredEigensystem::reflect(char form, Matrix columns) const {
    const ThreadsFor threads(columns);
    const lapack_int size = narrow(values_.size());
    if (size == 0) return columns;
    // With room for no more than one column, LAPACK does not gather the reflectors into blocks, which would not pay.
    Vector work(columns.cols() > 1 ? 64 * (columns.cols() + 65) : 1);
    checkLapack(LAPACKE_dormtr_work(LAPACK_COL_MAJOR, 'L', 'L', form, size, narrow(columns.cols()), reflectors_.data(),
                                    size, scales_.data(), columns.data(), size, work.data(), narrow(work.size())),
                "an eigenvalue decomposition");
    return columns;
}

SingularSystem singularSystem(Matrix matrix) {
    const ThreadsFor threads(matrix);
    const lapack_int rows = narrow(matrix.rows());
    const lapack_int columns = narrow(matrix.cols());
    const lapack_int rank = std::min(rows, columns);
    SingularSystem system{Matrix(rows, rank), Vector(rank), Matrix(rank, columns)};
    if (rank > 0) {
        checkLapack(LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', rows, columns, matrix.data(), rows, system.values.data(),
                                   system.left.data(), rows, system.right.data(), rank),
                    "a singular value decomposition");
    }
    system.right.transposeInPlace();
    return system;
}

Matrix triangularFactor(Matrix matrix) {
    const ThreadsFor threads(matrix);
    const lapack_int rows = narrow(matrix.rows());
    // Its recursive panels are several times as fast as those of dgeqrf on a tall matrix.
    const lapack_int block = narrow(std::clamp<Index>(matrix.cols(), 1, 32));
    Matrix reflectors(block, matrix.cols());
    checkLapack(LAPACKE_dgeqrt(LAPACK_COL_MAJOR, rows, narrow(matrix.cols()), block, matrix.data(), rows,
                               reflectors.data(), block),
                "a QR decomposition");
    return matrix.topRows(matrix.cols()).triangularView<Eigen::Upper>();
}

} // namespace lenz
