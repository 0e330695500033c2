#include <lenz/composable.hpp>
#include <lenz/large_matrix.hpp>
#include <lenz/sdk/matrix_sum.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/vectorized.hpp>

#include <cstring>

namespace lenz {
namespace {

/// result = some columns of a matrix, times a square one.
LENZ_VECTORIZED void combineColumns(const double* matrix, Index height, const int* columns, Index count,
                                    const double* square, double* result) {
    std::memset(result, 0, sizeof(double) * height * count);
    for (Index j = 0; j < count; ++j, result += height) {
        for (Index i = 0; i < count; ++i) {
            const double* source = matrix + height * columns[i];
            const double factor = *square++;
#pragma omp simd
            for (Index k = 0; k < height; ++k) result[k] += factor * source[k];
        }
    }
}

} // namespace

/// The derivative by the terms' coefficients, times `directions`.
template <class Scalar> class MatrixSum::ResponseDerivative final : public Jacobian, public Composable {
public:
    ResponseDerivative(const MatrixSum& sum, const DenseMatrix<Scalar>& fields, std::vector<Dipoles> pairs)
        : sum_(sum), pairs_(std::move(pairs)), directions_(sparseDiagonal(Vector::Ones(parts * sum.termCount()))) {
        auto own = std::make_shared<Dense>(fields.cols() + 1, fields.rows());
        parallelRuns(fields.rows(), 2048, [&](Index first, Index count) {
            own->row(0).segment(first, count).setZero();
            own->block(1, first, fields.cols(), count) = fields.middleRows(first, count).transpose();
        });
        fields_ = std::move(own);
        for (auto& [first, second] : pairs_) {
            for (int* column : {&first.first, &first.second, &second.first, &second.second}) ++*column;
            if (first.second == 0 && second.second == 0)
                places_.push_back(first.first + fields_->rows() * second.first);
        }
        if (places_.size() < pairs_.size()) places_.clear();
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
        const Sparse<Scalar> matrix = fullMatrix(sum_.assemble(coefficients));
        Dense loads(fields_->rows(), matrix.cols());
        parallelRuns(matrix.cols(), 256, [&](Index first, Index count) {
            loads.middleCols(first, count).noalias() = *fields_ * matrix.middleCols(first, count);
        });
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
        parallelRuns(sum_.termCount(), 64, [&](Index first, Index count) {
            Dense loads;
            for (Index term = first; term < first + count; ++term) {
                for (const Element& element : sum_.elementsOf(term)) {
                    loads.resize(fields_->rows(), element.size);
                    findLoads(element, loads.data());
                    for (Index j = 0; j < element.size; ++j)
                        result[term] -= mixed.col(freedomsOf(element)[j]).cwiseProduct(loads.col(j)).sum();
                }
            }
        });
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

    struct Workspace {
        Dense fields; ///< A column for each degree of freedom of some elements.
        Dense loads;  ///< Those, times the elements' matrices.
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

    void subtractForms(const Dense& forms, Values& column) const {
        if (places_.empty()) {
            for (Index p = 0; p < column.size(); ++p) column[p] -= formIn(pairs_[p], forms);
        } else {
            for (Index p = 0; p < column.size(); ++p) column[p] -= forms(places_[p]);
        }
    }

    /// From a workspace that is transposed.
    static Scalar formOf(const Dipoles& pair, const Workspace& work) {
        const auto [a, b] = pair.first;
        const auto [m, n] = pair.second;
        if (b == 0 && n == 0) return work.fields.col(a).cwiseProduct(work.loads.col(m)).sum();
        return (work.fields.col(a) - work.fields.col(b)).cwiseProduct(work.loads.col(m) - work.loads.col(n)).sum();
    }

    std::span<const int> freedomsOf(const Element& element) const {
        return std::span(sum_.freedoms_).subspan(element.firstFreedom, element.size);
    }

    /// The element's matrix times each field, in rows.
    void findLoads(const Element& element, Scalar* loads) const {
        const Index height = parts * fields_->rows();
        combineColumns(reinterpret_cast<const double*>(fields_->data()), height, freedomsOf(element).data(),
                       element.size, sum_.values_.data() + element.firstValue, reinterpret_cast<double*>(loads));
    }

    /// Sets the workspace's column of a term. Its elements come in stacks, which makes the sums long.
    void differentiate(Index term, Workspace& work) const {
        constexpr std::size_t tallest = 16;
        constexpr Index blasAdvantage = 12; // Of one product of all fields, over a product for each pair.
        const Index count = fields_->rows();
        const bool allAtOnce = count * count < blasAdvantage * std::ssize(pairs_);
        work.column.setZero(std::ssize(pairs_));
        for (std::span<const Element> rest = sum_.elementsOf(term); !rest.empty();) {
            const std::span<const Element> stacked = rest.first(std::min(tallest, rest.size()));
            rest = rest.subspan(stacked.size());
            const std::size_t first = stacked.front().firstFreedom;
            const auto width = static_cast<Index>(stacked.back().firstFreedom - first) + stacked.back().size;
            work.fields.resize(count, width);
            for (Index j = 0; j < width; ++j) work.fields.col(j) = fields_->col(sum_.freedoms_[first + j]);
            work.loads.resize(count, width);
            for (const Element& element : stacked)
                findLoads(element, work.loads.data() + count * (element.firstFreedom - first));
            if (allAtOnce) {
                work.forms.noalias() = work.fields * work.loads.transpose();
                subtractForms(work.forms, work.column);
            } else {
                for (Dense* matrix : {&work.fields, &work.loads}) matrix->swap(work.forms = matrix->transpose());
                for (Index p = 0; p < work.column.size(); ++p) work.column[p] -= formOf(pairs_[p], work);
            }
        }
    }

    /// The derivative times `directions`, in parallel over long runs of these. It suits many that share few terms.
    Matrix gatheredColumns(const SparseMatrix& directions) const {
        Matrix core = largeMatrix(rows(), directions.cols());
        parallelRuns(core.cols(), runLength(core), [&](Index first, Index count) {
            Workspace work;
            for (Index column = first; column < first + count; ++column) {
                core.col(column).setZero();
                for (SparseMatrix::InnerIterator entry(directions, column); entry; ++entry) {
                    differentiate(entry.row(), work);
                    core.col(column) += entry.value() * work.column.real();
                }
            }
        });
        return core;
    }

    /// The derivative times `directions`, in parallel over the terms.
    Matrix termColumns(const SparseMatrix& directions) const {
        const SparseMatrix byTerm = directions.transpose();
        const Index terms = sum_.termCount();
        std::vector<Index> moved;
        for (Index term = 0; term < terms; ++term) {
            if (byTerm.col(term).nonZeros() > 0 || (complex && byTerm.col(terms + term).nonZeros() > 0))
                moved.push_back(term);
        }
        constexpr Index many = 64;
        if (!complex && directions.cols() > many && directions.nonZeros() <= 2 * std::ssize(moved))
            return gatheredColumns(directions);

        Matrix core = Matrix::Zero(rows(), directions.cols());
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
    std::vector<Index> places_;           ///< Of the pairs among all forms, if none has a difference.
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
