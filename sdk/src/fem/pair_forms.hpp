#pragma once

#include <lenz/sdk/matrix_sum.hpp>

namespace lenz {

/// The forms uᵀ A v for pairs of fields u and v, where A is a term of a MatrixSum or a sum of its terms.
template <class Scalar> class PairForms {
public:
    using Dense = DenseMatrix<Scalar>;
    using Values = DenseVector<Scalar>;

    /// One for each thread.
    struct Workspace {
        Dense fields; ///< A column for each degree of freedom of some elements.
        Dense loads;  ///< Those, times the elements' matrices.
        Dense products;
        Values forms;
    };

    /// Pairs that share one field, and whose other fields follow each other.
    struct Strip {
        Index shared;
        Index firstOther;
        Index firstPair;
    };

    /// `fields` are in columns. The sum must outlive the forms.
    PairForms(const MatrixSum& sum, const Dense& fields, std::vector<MatrixSum::Dipoles> pairs);

    [[nodiscard]] Index size() const { return std::ssize(pairs_); }
    [[nodiscard]] Index termCount() const { return sum_.termCount(); }

    [[nodiscard]] Values ofSum(const Values& coefficients) const;

    /// For each term, the weighted sum of its forms.
    [[nodiscard]] Values weighted(const Values& weights) const;

    /// Sets `total` to a term's forms times `factor`, or adds those to it.
    void ofTerm(Index term, double factor, Eigen::Ref<Values> total, bool adding, Workspace& work) const;

private:
    static constexpr Index parts = std::is_same_v<Scalar, double> ? 1 : 2;

    /// Asks for the fields of an element that is likely to come next, since cells lie in no order.
    void prefetch(std::size_t element) const;
    void findStrips();
    /// The element's matrix times each field, in rows.
    void findLoads(std::size_t element, Scalar* loads) const;
    /// Sets the workspace's forms from the first columns of its fields and loads, in the cheapest way.
    void contract(Workspace& work, Index width) const;
    /// From the products between all fields.
    void pick(const Dense& products, Values& forms) const;

    const MatrixSum& sum_;
    Dense fields_;                          ///< One column for each degree of freedom. Row 0 is the field of zeros.
    std::vector<MatrixSum::Dipoles> pairs_; ///< By those rows.
    std::vector<Strip> strips_;             ///< Empty unless the pairs make long ones.
};

} // namespace lenz
