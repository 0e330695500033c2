#include <lenz/composable.hpp>
#include <lenz/sdk/matrix_sum.hpp>

namespace lenz {

/// The derivative by the terms' coefficients, times `directions`.
template <class Scalar> class MatrixSum::ResponseDerivative final : public Jacobian, public Composable {
public:
    ResponseDerivative(const MatrixSum& sum, const DenseMatrix<Scalar>& fields, std::vector<Dipoles> pairs)
        : sum_(sum), pairs_(std::move(pairs)), directions_(sparseDiagonal(Vector::Ones(parts * sum.termCount()))) {
        auto own = std::make_shared<Dense>(fields.cols() + 1, fields.rows());
        own->row(0).setZero();
        own->bottomRows(fields.cols()) = fields.transpose();
        fields_ = std::move(own);
        for (auto& [first, second] : pairs_) {
            for (int* column : {&first.first, &first.second, &second.first, &second.second}) ++*column;
        }
    }

    Index rows() const override { return parts * std::ssize(pairs_); }
    Index columns() const override { return directions_.cols(); }

    std::shared_ptr<const Jacobian> times(const SparseMatrix& right) const override {
        auto result = std::make_shared<ResponseDerivative>(*this);
        result->directions_ = directions_ * right;
        return result;
    }

    Vector apply(ConstVectorView change) const override {
        const Values coefficients = valuesOf(directions_ * change);
        const Dense loads = *fields_ * Sparse<Scalar>(fullMatrix(sum_.assemble(coefficients)));
        const Dense forms = *fields_ * loads.transpose();
        ComplexVector result(std::ssize(pairs_));
        for (Index p = 0; p < result.size(); ++p) result[p] = -formIn(pairs_[p], forms);
        return stack(result, complex);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        const Values conjugates = valuesOf(weights).conjugate();
        Dense mixing = Dense::Zero(fields_->rows(), fields_->rows());
        for (Index p = 0; p < conjugates.size(); ++p) {
            const auto [a, b] = pairs_[p].first;
            const auto [m, n] = pairs_[p].second;
            mixing(m, a) += conjugates[p];
            mixing(n, b) += conjugates[p];
            mixing(n, a) -= conjugates[p];
            mixing(m, b) -= conjugates[p];
        }
        const Dense mixed = mixing * *fields_;
        ComplexVector result = ComplexVector::Zero(sum_.termCount());
#pragma omp parallel for schedule(dynamic, 64)
        for (Index term = 0; term < sum_.termCount(); ++term) {
            for (const Element& element : sum_.elementsOf(term))
                result[term] -= mixed(Eigen::all, freedomsOf(element)).cwiseProduct(loadsOn(element)).sum();
        }
        return directions_.transpose() * stack(result.conjugate(), complex);
    }

    /// A few directions that each move many terms are cheapest as products. Of the terms, only those that the other
    /// directions move are visited.
    Factors factors() const override {
        constexpr Index fewest = 4;
        const auto isWide = [&](Index column) {
            return directions_.col(column).nonZeros() * fewest > sum_.termCount();
        };
        std::vector<Index> wide;
        for (Index column = 0; column < columns() && std::ssize(wide) <= fewest; ++column) {
            if (isWide(column)) wide.push_back(column);
        }
        if (std::ssize(wide) > fewest) wide.clear();
        Vector narrow = Vector::Ones(columns());
        narrow(wide).setZero();
        const SparseMatrix rest = SparseMatrix(directions_ * sparseDiagonal(narrow)).pruned();

        Matrix core = termColumns(rest);
        for (const Index column : wide) core.col(column) = apply(Vector::Unit(columns(), column));
        return {sparseDiagonal(Vector::Ones(rows())), std::move(core)};
    }

private:
    using Dense = DenseMatrix<Scalar>;
    using Values = DenseVector<Scalar>;
    static constexpr bool complex = std::is_same_v<Scalar, Complex>;
    static constexpr Index parts = complex ? 2 : 1;

    /// In columns, each field on some elements, one under another; and the elements' matrices times it.
    struct Workspace {
        Dense fields;
        Dense loads;
        Dense matrix;
        Dense forms;
        Values column;
    };

    static Values valuesOf(ConstVectorView stacked) {
        if constexpr (complex) {
            return unstack(stacked, true);
        } else {
            return stacked;
        }
    }

    static Sparse<Scalar> fullMatrix(const Sparse<Scalar>& lower) {
        return lower +
               Sparse<Scalar>(Sparse<Scalar>(lower.template triangularView<Eigen::StrictlyLower>()).transpose());
    }

    /// From the forms between all fields.
    static Scalar formIn(const Dipoles& pair, const Dense& forms) {
        const auto [a, b] = pair.first;
        const auto [m, n] = pair.second;
        return forms(a, m) + forms(b, n) - forms(a, n) - forms(b, m);
    }

    static Scalar formOf(const Dipoles& pair, const Workspace& work) {
        const auto [a, b] = pair.first;
        const auto [m, n] = pair.second;
        if (b == 0 && n == 0) return work.fields.col(a).cwiseProduct(work.loads.col(m)).sum();
        return (work.fields.col(a) - work.fields.col(b)).cwiseProduct(work.loads.col(m) - work.loads.col(n)).sum();
    }

    Eigen::Map<const Eigen::VectorXi> freedomsOf(const Element& element) const {
        return {sum_.freedoms_.data() + element.firstFreedom, element.size};
    }

    /// The element's matrix times each field, in rows.
    Dense loadsOn(const Element& element) const {
        const double* entry = sum_.values_.data() + element.firstValue;
        Dense loads = Dense::Zero(fields_->rows(), element.size);
        for (Index j = 0; j < element.size; ++j) {
            for (const int freedom : freedomsOf(element)) loads.col(j) += *entry++ * fields_->col(freedom);
        }
        return loads;
    }

    /// Sets the workspace's column of a term. Its elements come in stacks, which makes the sums long.
    void differentiate(Index term, Workspace& work) const {
        constexpr std::size_t tallest = 16;
        constexpr Index blasAdvantage = 12; // Of one product of all fields, over a product for each pair.
        const bool allAtOnce = fields_->rows() * fields_->rows() < blasAdvantage * std::ssize(pairs_);
        work.column.setZero(std::ssize(pairs_));
        for (std::span<const Element> rest = sum_.elementsOf(term); !rest.empty();) {
            const std::span<const Element> stacked = rest.first(std::min(tallest, rest.size()));
            rest = rest.subspan(stacked.size());
            const std::size_t first = stacked.front().firstFreedom;
            const auto height = static_cast<Index>(stacked.back().firstFreedom - first) + stacked.back().size;
            work.fields =
                (*fields_)(Eigen::all, Eigen::VectorXi::Map(sum_.freedoms_.data() + first, height)).transpose();
            work.loads.resize(height, fields_->rows());
            for (const Element& element : stacked) {
                const auto at = static_cast<Index>(element.firstFreedom - first);
                work.matrix = Matrix::Map(sum_.values_.data() + element.firstValue, element.size, element.size);
                work.loads.middleRows(at, element.size).noalias() =
                    work.matrix * work.fields.middleRows(at, element.size);
            }
            if (allAtOnce) work.forms.noalias() = work.fields.transpose() * work.loads;
            for (Index p = 0; p < work.column.size(); ++p)
                work.column[p] -= allAtOnce ? formIn(pairs_[p], work.forms) : formOf(pairs_[p], work);
        }
    }

    /// The derivative times `directions`, in parallel over the terms.
    Matrix termColumns(const SparseMatrix& directions) const {
        const SparseMatrix byTerm = directions.transpose();
        const Index terms = sum_.termCount();
        Matrix core = Matrix::Zero(rows(), directions.cols());
        std::vector<Index> moved;
        for (Index term = 0; term < terms; ++term) {
            if (byTerm.col(term).nonZeros() > 0 || (complex && byTerm.col(terms + term).nonZeros() > 0))
                moved.push_back(term);
        }
        // In batches, so that the sums keep their order whatever the threads do.
        constexpr Index batch = 256;
        constexpr Index strip = 256;
        Matrix found(rows(), parts * batch);
#pragma omp parallel
        {
            Workspace work;
            for (Index first = 0; first < std::ssize(moved); first += batch) {
                const Index count = std::min(batch, std::ssize(moved) - first);
#pragma omp for schedule(dynamic, 8)
                for (Index i = 0; i < count; ++i) {
                    differentiate(moved[first + i], work);
                    if constexpr (complex) {
                        found.col(i) << work.column.real(), work.column.imag();
                        found.col(batch + i) << -work.column.imag(), work.column.real();
                    } else {
                        found.col(i) = work.column;
                    }
                }
#pragma omp for
                for (Index top = 0; top < rows(); top += strip) {
                    const Index height = std::min(strip, rows() - top);
                    for (Index i = 0; i < parts * count; ++i) {
                        const auto column = found.col(i / count * batch + i % count).segment(top, height);
                        for (SparseMatrix::InnerIterator entry(byTerm, i / count * terms + moved[first + i % count]);
                             entry; ++entry)
                            core.col(entry.row()).segment(top, height) += entry.value() * column;
                    }
                }
            }
        }
        return core;
    }

    const MatrixSum& sum_;
    std::shared_ptr<const Dense> fields_; ///< One column for each degree of freedom. Row 0 is the field of zeros.
    std::vector<Dipoles> pairs_;          ///< By those rows.
    SparseMatrix directions_;
};

template <class Scalar>
std::shared_ptr<const Jacobian> MatrixSum::dipoleDerivative(const DenseMatrix<Scalar>& fields,
                                                            std::vector<Dipoles> dipoles) const {
    return std::make_shared<ResponseDerivative<Scalar>>(*this, fields, std::move(dipoles));
}

template <class Scalar>
std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const DenseMatrix<Scalar>& fields,
                                                              const std::vector<Pair>& pairs) const {
    std::vector<Dipoles> poles;
    poles.reserve(pairs.size());
    for (const auto& [i, j] : pairs) poles.emplace_back(Pair(i, -1), Pair(j, -1));
    return dipoleDerivative(fields, std::move(poles));
}

template std::shared_ptr<const Jacobian> MatrixSum::dipoleDerivative(const Matrix&, std::vector<Dipoles>) const;
template std::shared_ptr<const Jacobian> MatrixSum::dipoleDerivative(const ComplexMatrix&, std::vector<Dipoles>) const;
template std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const Matrix&, const std::vector<Pair>&) const;
template std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const ComplexMatrix&,
                                                                       const std::vector<Pair>&) const;

} // namespace lenz
