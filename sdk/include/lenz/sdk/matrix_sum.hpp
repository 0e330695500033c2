#pragma once

#include <lenz/jacobian.hpp>

#include <functional>
#include <span>

namespace lenz {

/// A symmetric finite element matrix that is linear in its coefficients: A(c) = Σ c_k A_k, where each term A_k is a sum
/// of real element matrices. The pattern is found once, so that assembly is a single pass.
class MatrixSum {
public:
    /// Two columns of a matrix of fields.
    using Pair = std::pair<int, int>;
    /// Two differences of such columns, each the first less the second. −1 is a field of zeros.
    using Dipoles = std::pair<Pair, Pair>;

    explicit MatrixSum(Index size) : size_(size) {}

    /// Adds an element to the term that is being built. A negative degree of freedom is held at zero.
    void add(const Eigen::Ref<const Eigen::VectorXi>& freedoms, const Eigen::Ref<const Matrix>& element);
    void endTerm();
    /// Adds so many whole terms, on all threads. `build(k, part)` adds the elements of the k-th to `part`.
    void addTerms(Index count, const std::function<void(Index, MatrixSum&)>& build);
    /// Call it after the last term, and before the methods below.
    void finish();

    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] Index termCount() const { return std::ssize(termStarts_) - 1; }
    [[nodiscard]] Index entryCount() const { return pattern_.nonZeros(); }

    /// The lower triangle of A(c).
    template <class Scalar> [[nodiscard]] Sparse<Scalar> assemble(const DenseVector<Scalar>& coefficients) const;

    /// The derivative by c of the responses f_iᵀ A⁻¹ f_j, for each pair (i, j), given the fields u_i = A⁻¹ f_i in
    /// columns. It is −u_iᵀ A_k u_j. If complex, both the responses and the coefficients are stacked.
    /// The result refers to this sum.
    template <class Scalar>
    [[nodiscard]] std::shared_ptr<const Jacobian> responseDerivative(const DenseMatrix<Scalar>& fields,
                                                                     const std::vector<Pair>& pairs) const;

    /// The same for responses between differences of fields, where there are too many of those to store.
    template <class Scalar>
    [[nodiscard]] std::shared_ptr<const Jacobian> dipoleDerivative(const DenseMatrix<Scalar>& fields,
                                                                   std::vector<Dipoles> dipoles) const;

private:
    template <class Scalar> friend class PairForms;

    [[nodiscard]] std::span<const int> freedomsOf(std::size_t element) const {
        return std::span(freedoms_).subspan(freedomStarts_[element],
                                            freedomStarts_[element + 1] - freedomStarts_[element]);
    }

    Index size_;
    std::vector<std::size_t> termStarts_{0};    ///< Among the elements.
    std::vector<std::size_t> freedomStarts_{0}; ///< Of each element.
    std::vector<std::size_t> valueStarts_{0};
    std::vector<int> freedoms_;
    std::vector<double> values_;
    SparseMatrix pattern_;
    Eigen::VectorXi positions_; ///< Of each value in the pattern, or just past its end for the upper triangle.
};

} // namespace lenz
