#include "pair_forms.hpp"

#include <lenz/composable.hpp>
#include <lenz/large_matrix.hpp>
#include <lenz/sdk/parallel.hpp>

namespace lenz {
namespace {

/// The derivative by the terms' coefficients, times `directions`.
template <class Scalar> class ResponseDerivative final : public Jacobian, public Composable {
public:
    explicit ResponseDerivative(std::shared_ptr<const PairForms<Scalar>> forms)
        : forms_(std::move(forms)), directions_(sparseDiagonal(Vector::Ones(parts * forms_->termCount()))) {}

    Index rows() const override { return parts * forms_->size(); }
    Index columns() const override { return directions_.cols(); }

    std::shared_ptr<const Jacobian> times(const SparseMatrix& right) const override {
        auto result = std::make_shared<ResponseDerivative>(*this);
        result->directions_ = directions_ * right;
        return result;
    }

    Vector apply(ConstVectorView change) const override {
        return -stack(forms_->ofSum(valuesOf(directions_ * change)), complex);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        return directions_.transpose() * stack(-forms_->weighted(valuesOf(weights).conjugate()).conjugate(), complex);
    }

    /// A few directions that each move many terms are cheapest as products. Of the terms, only those that the other
    /// directions move are visited.
    Factors factors() const override {
        constexpr Index fewest = 4;
        const auto isWide = [&](Index column) {
            return directions_.col(column).nonZeros() * fewest > forms_->termCount();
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
    using Workspace = PairForms<Scalar>::Workspace;
    using Values = DenseVector<Scalar>;
    static constexpr bool complex = std::is_same_v<Scalar, Complex>;
    static constexpr Index parts = complex ? 2 : 1;

    static Values valuesOf(ConstVectorView stacked) {
        if constexpr (complex) {
            return unstack(stacked, true);
        } else {
            return stacked;
        }
    }

    /// The derivative times `directions`, in parallel over long runs of these. It suits many that share few terms.
    Matrix gatheredColumns(const SparseMatrix& directions) const
        requires std::is_same_v<Scalar, double>
    {
        Matrix core = largeMatrix(rows(), directions.cols());
        parallelRuns(core.cols(), runLength(core), [&](Index first, Index count) {
            Workspace work;
            for (Index column = first; column < first + count; ++column) {
                bool begun = false;
                for (SparseMatrix::InnerIterator entry(directions, column); entry; ++entry, begun = true)
                    forms_->ofTerm(entry.row(), -entry.value(), core.col(column), begun, work);
                if (!begun) core.col(column).setZero();
            }
        });
        return core;
    }

    /// The derivative times `directions`, in parallel over the terms.
    Matrix termColumns(const SparseMatrix& directions) const {
        const SparseMatrix byTerm = directions.transpose();
        const Index terms = forms_->termCount();
        std::vector<Index> moved;
        for (Index term = 0; term < terms; ++term) {
            if (byTerm.col(term).nonZeros() > 0 || (complex && byTerm.col(terms + term).nonZeros() > 0))
                moved.push_back(term);
        }
        constexpr Index many = 64;
        if constexpr (!complex) {
            if (directions.cols() > many && directions.nonZeros() <= 2 * std::ssize(moved))
                return gatheredColumns(directions);
        }

        Matrix core = Matrix::Zero(rows(), directions.cols());
        // In batches, so that the sums keep their order whatever the threads do.
        constexpr Index batch = 256;
        constexpr Index strip = 256;
        Matrix found(rows(), parts * batch);
#pragma omp parallel
        {
            Workspace work;
            Values own(forms_->size());
            for (Index first = 0; first < std::ssize(moved); first += batch) {
                const Index count = std::min(batch, std::ssize(moved) - first);
#pragma omp for schedule(dynamic, 8)
                for (Index i = 0; i < count; ++i) {
                    forms_->ofTerm(moved[first + i], -1, own, false, work);
                    if constexpr (complex) {
                        found.col(i) << own.real(), own.imag();
                        found.col(batch + i) << -own.imag(), own.real();
                    } else {
                        found.col(i) = own;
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

    std::shared_ptr<const PairForms<Scalar>> forms_;
    SparseMatrix directions_;
};

} // namespace

template <class Scalar>
std::shared_ptr<const Jacobian> MatrixSum::dipoleDerivative(const DenseMatrix<Scalar>& fields,
                                                            std::vector<Dipoles> dipoles) const {
    return std::make_shared<ResponseDerivative<Scalar>>(
        std::make_shared<PairForms<Scalar>>(*this, fields, std::move(dipoles)));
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
