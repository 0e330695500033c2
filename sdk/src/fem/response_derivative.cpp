#include <lenz/sdk/matrix_sum.hpp>

namespace lenz {

template <class Scalar> class MatrixSum::ResponseDerivative final : public Jacobian {
public:
    ResponseDerivative(const MatrixSum& sum, const DenseMatrix<Scalar>& fields, std::vector<Dipoles> pairs)
        : sum_(sum), fields_(fields.cols() + 1, fields.rows()), pairs_(std::move(pairs)) {
        fields_.row(0).setZero();
        fields_.bottomRows(fields.cols()) = fields.transpose();
        for (auto& [first, second] : pairs_) {
            for (int* column : {&first.first, &first.second, &second.first, &second.second}) ++*column;
        }
    }

    Index rows() const override { return parts * std::ssize(pairs_); }
    Index columns() const override { return parts * sum_.termCount(); }

    Vector apply(ConstVectorView change) const override {
        const Values coefficients = valuesOf(change);
        Dense loads = Dense::Zero(fields_.rows(), fields_.cols());
        for (Index term = 0; term < sum_.termCount(); ++term) {
            for (const Element& element : sum_.elementsOf(term))
                loads(Eigen::all, freedomsOf(element)) += coefficients[term] * loadsOn(element);
        }
        const Dense forms = fields_ * loads.transpose();
        ComplexVector result(std::ssize(pairs_));
        for (Index p = 0; p < result.size(); ++p) {
            const auto [a, b] = pairs_[p].first;
            const auto [m, n] = pairs_[p].second;
            result[p] = forms(a, n) + forms(b, m) - forms(a, m) - forms(b, n);
        }
        return stack(result, complex);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        const Values conjugates = valuesOf(weights).conjugate();
        Dense mixing = Dense::Zero(fields_.rows(), fields_.rows());
        for (Index p = 0; p < conjugates.size(); ++p) {
            const auto [a, b] = pairs_[p].first;
            const auto [m, n] = pairs_[p].second;
            mixing(m, a) += conjugates[p];
            mixing(n, b) += conjugates[p];
            mixing(n, a) -= conjugates[p];
            mixing(m, b) -= conjugates[p];
        }
        const Dense mixed = mixing * fields_;
        ComplexVector result = ComplexVector::Zero(sum_.termCount());
#pragma omp parallel for schedule(dynamic, 64)
        for (Index term = 0; term < sum_.termCount(); ++term) {
            for (const Element& element : sum_.elementsOf(term))
                result[term] -= mixed(Eigen::all, freedomsOf(element)).cwiseProduct(loadsOn(element)).sum();
        }
        return stack(result.conjugate(), complex);
    }

    Factors factors() const override {
        const Index count = std::ssize(pairs_);
        const Index terms = sum_.termCount();
        Matrix core = Matrix::Zero(rows(), columns());
        forEachStack([&](Index term, const Workspace& work) {
            for (Index p = 0; p < count; ++p) {
                const Scalar form = formOf(pairs_[p], work);
                core(p, term) -= std::real(form);
                if constexpr (complex) core(count + p, term) -= form.imag();
            }
        });
        if constexpr (complex) {
            core.topRightCorner(count, terms) = -core.bottomLeftCorner(count, terms);
            core.bottomRightCorner(count, terms) = core.topLeftCorner(count, terms);
        }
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
    };

    static Values valuesOf(ConstVectorView stacked) {
        if constexpr (complex) {
            return unstack(stacked, true);
        } else {
            return stacked;
        }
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
        Dense loads = Dense::Zero(fields_.rows(), element.size);
        for (Index j = 0; j < element.size; ++j) {
            for (const int freedom : freedomsOf(element)) loads.col(j) += *entry++ * fields_.col(freedom);
        }
        return loads;
    }

    /// In parallel, with all of a term on one thread. A term's elements come in stacks, which makes the sums long.
    template <class Visit> void forEachStack(Visit visit) const {
        constexpr std::size_t tallest = 16;
#pragma omp parallel
        {
            Workspace work;
#pragma omp for schedule(dynamic, 64)
            for (Index term = 0; term < sum_.termCount(); ++term) {
                for (std::span<const Element> rest = sum_.elementsOf(term); !rest.empty();) {
                    const std::span<const Element> stacked = rest.first(std::min(tallest, rest.size()));
                    rest = rest.subspan(stacked.size());
                    const std::size_t first = stacked.front().firstFreedom;
                    const auto rows = static_cast<Index>(stacked.back().firstFreedom - first) + stacked.back().size;
                    work.fields =
                        fields_(Eigen::all, Eigen::VectorXi::Map(sum_.freedoms_.data() + first, rows)).transpose();
                    work.loads.resize(rows, fields_.rows());
                    for (const Element& element : stacked)
                        work.loads.middleRows(element.firstFreedom - first, element.size) =
                            loadsOn(element).transpose();
                    visit(term, work);
                }
            }
        }
    }

    const MatrixSum& sum_;
    Dense fields_;               ///< One column for each degree of freedom. Row 0 is the field of zeros.
    std::vector<Dipoles> pairs_; ///< By those rows.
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
