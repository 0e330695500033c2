#pragma once

#include <lenz/sparse.hpp>

namespace lenz {

/// Adds symmetric element matrices into the lower triangle of a sparse one. Unlike a `MatrixSum` it stores no element,
/// which suits large elements that are cheap to compute.
class Assembler {
public:
    /// `unknowns` has a column for each element. A negative entry is held at zero.
    Assembler(Index size, IndexMatrix unknowns);

    /// The pattern of the sum, filled with zeros.
    template <class Scalar> [[nodiscard]] Sparse<Scalar> zero() const { return pattern_.cast<Scalar>(); }

    /// `matrix` began as `zero`.
    template <class Scalar>
    void add(Sparse<Scalar>& matrix, Index element, Scalar factor, const Eigen::Ref<const Matrix>& values) const;

private:
    IndexMatrix unknowns_;
    SparseMatrix pattern_;
};

} // namespace lenz
