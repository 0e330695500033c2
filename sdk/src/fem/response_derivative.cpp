#include <lenz/sdk/matrix_sum.hpp>

namespace lenz {

template <class Scalar> class MatrixSum::ResponseDerivative final : public Jacobian {
public:
    ResponseDerivative(const MatrixSum& sum, const DenseMatrix<Scalar>& fields, std::vector<Pair> pairs)
        : sum_(sum), fields_(fields.transpose()), pairs_(std::move(pairs)) {}

    Index rows() const override { return parts * std::ssize(pairs_); }
    Index columns() const override { return parts * sum_.termCount(); }

    Vector apply(ConstVectorView change) const override {
        const Values coefficients = valuesOf(change);
        Dense loads = Dense::Zero(fields_.rows(), fields_.cols());
        Workspace work;
        for (Index term = 0; term < sum_.termCount(); ++term) {
            for (const Element& element : sum_.elementsOf(term)) {
                load(element, work);
                loads(Eigen::all, freedomsOf(element)) += coefficients[term] * work.loads.transpose();
            }
        }
        const Dense forms = fields_ * loads.transpose();
        ComplexVector result(std::ssize(pairs_));
        for (Index p = 0; p < result.size(); ++p) result[p] = -forms(pairs_[p].first, pairs_[p].second);
        return stack(result, complex);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        const Values conjugates = valuesOf(weights).conjugate();
        Dense mixing = Dense::Zero(fields_.rows(), fields_.rows());
        for (Index p = 0; p < conjugates.size(); ++p) mixing(pairs_[p].second, pairs_[p].first) += conjugates[p];
        const Dense mixed = mixing * fields_;
        ComplexVector result = ComplexVector::Zero(sum_.termCount());
        forEachElement([&](Index term, const Element& element, const Workspace& work) {
            result[term] -= mixed(Eigen::all, freedomsOf(element)).cwiseProduct(work.loads.transpose()).sum();
        });
        return stack(result.conjugate(), complex);
    }

    Factors factors() const override {
        const Index count = std::ssize(pairs_);
        const Index terms = sum_.termCount();
        Matrix core = Matrix::Zero(rows(), columns());
        forEachElement([&](Index term, const Element& element, const Workspace& work) {
            for (Index p = 0; p < count; ++p) {
                const Scalar* field = &work.fields(0, pairs_[p].first);
                const Scalar* loads = &work.loads(0, pairs_[p].second);
                Scalar form = 0;
                for (Index i = 0; i < element.size; ++i) form += field[i] * loads[i];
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

    /// Each field on one element, and the element's matrix times it.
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

    Eigen::Map<const Eigen::VectorXi> freedomsOf(const Element& element) const {
        return {sum_.freedoms_.data() + element.firstFreedom, element.size};
    }

    void load(const Element& element, Workspace& work) const {
        const Eigen::Map<const Matrix> matrix(sum_.values_.data() + element.firstValue, element.size, element.size);
        work.fields = fields_(Eigen::all, freedomsOf(element)).transpose();
        work.loads = matrix.lazyProduct(work.fields);
    }

    /// In parallel, with all elements of a term on one thread.
    template <class Visit> void forEachElement(Visit visit) const {
#pragma omp parallel
        {
            Workspace work;
#pragma omp for schedule(static)
            for (Index term = 0; term < sum_.termCount(); ++term) {
                for (const Element& element : sum_.elementsOf(term)) {
                    load(element, work);
                    visit(term, element, work);
                }
            }
        }
    }

    const MatrixSum& sum_;
    Dense fields_; ///< One column for each degree of freedom.
    std::vector<Pair> pairs_;
};

template <class Scalar>
std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const DenseMatrix<Scalar>& fields,
                                                              std::vector<Pair> pairs) const {
    return std::make_shared<ResponseDerivative<Scalar>>(*this, fields, std::move(pairs));
}

template std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const Matrix&, std::vector<Pair>) const;
template std::shared_ptr<const Jacobian> MatrixSum::responseDerivative(const ComplexMatrix&, std::vector<Pair>) const;

} // namespace lenz
