#pragma once

#include <lenz/sparse.hpp>

#include <functional>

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

    /// Calls `task(element)` for each, on all threads. Elements that run at once share no unknown, so that they may add
    /// to the same matrix, and the order of each sum does not depend on the threads.
    void forEach(const std::function<void(Index)>& task) const;

private:
    IndexMatrix unknowns_;
    SparseMatrix pattern_;
    std::vector<std::vector<int>> rounds_; ///< Of elements that share no unknown.
};

} // namespace lenz
