#include "objects.hpp"

#include <_hypre_parcsr_mv.h>

#include <numeric>

namespace lenz::hypre {

ParMatrix::ParMatrix(const Eigen::SparseMatrix<double, Eigen::RowMajor>& matrix) {
    const auto rows = static_cast<int>(matrix.rows());
    std::vector<int> numbers(rows);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::vector<int> counts(rows);
    for (int row = 0; row < rows; ++row) counts[row] = static_cast<int>(matrix.innerVector(row).nonZeros());
    const std::vector<int> elsewhere(rows, 0);

    const Session session;
    HYPRE_IJMatrix handle = nullptr;
    check(HYPRE_IJMatrixCreate(MPI_COMM_SELF, 0, rows - 1, 0, static_cast<int>(matrix.cols()) - 1, &handle),
          "make a matrix");
    owner_ = {handle, {HYPRE_IJMatrixDestroy}};
    HYPRE_IJMatrixSetObjectType(handle, HYPRE_PARCSR);
    HYPRE_IJMatrixSetDiagOffdSizes(handle, counts.data(), elsewhere.data());
    HYPRE_IJMatrixInitialize(handle);
    HYPRE_IJMatrixSetValues2(handle, rows, counts.data(), numbers.data(), matrix.outerIndexPtr(),
                             matrix.innerIndexPtr(), matrix.valuePtr());
    check(HYPRE_IJMatrixAssemble(handle), "fill a matrix");
    void* object = nullptr;
    HYPRE_IJMatrixGetObject(handle, &object);
    object_ = static_cast<HYPRE_ParCSRMatrix>(object);
}

ParMatrix ParMatrix::fromLowerTriangle(const SparseMatrix& lower) {
    Eigen::SparseMatrix<double, Eigen::RowMajor> whole;
    whole = lower.selfadjointView<Eigen::Lower>();
    return ParMatrix(whole);
}

ParVector::ParVector(ConstVectorView values) {
    const Session session;
    HYPRE_IJVector handle = nullptr;
    check(HYPRE_IJVectorCreate(MPI_COMM_SELF, 0, static_cast<int>(values.size()) - 1, &handle), "make a vector");
    owner_ = {handle, {HYPRE_IJVectorDestroy}};
    HYPRE_IJVectorSetObjectType(handle, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(handle);
    check(HYPRE_IJVectorAssemble(handle), "fill a vector");
    void* object = nullptr;
    HYPRE_IJVectorGetObject(handle, &object);
    object_ = static_cast<HYPRE_ParVector>(object);
    this->values() = values;
}

Eigen::Map<Vector> ParVector::values() const {
    const hypre_Vector* local = hypre_ParVectorLocalVector(object_);
    return {hypre_VectorData(local), hypre_VectorSize(local)};
}

Cycle::Cycle(Owned<HYPRE_Solver> solver, HYPRE_PtrToParSolverFcn setUp, HYPRE_PtrToParSolverFcn solve,
             const SparseMatrix& lower)
    : matrix_(ParMatrix::fromLowerTriangle(lower)), residual_(Vector::Zero(lower.rows())),
      correction_(Vector::Zero(lower.rows())), solver_(std::move(solver)), solve_(solve) {
    const Session session;
    check(setUp(solver_.get(), matrix_.get(), residual_.get(), correction_.get()), "set up its preconditioner");
}

Vector Cycle::operator()(const Vector& residual) const {
    const Session session;
    residual_.values() = residual;
    HYPRE_ParVectorSetConstantValues(correction_.get(), 0);
    check(solve_(solver_.get(), matrix_.get(), residual_.get(), correction_.get()), "apply its preconditioner");
    return correction_.values();
}

} // namespace lenz::hypre
