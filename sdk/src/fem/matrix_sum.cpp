#include <lenz/sdk/matrix_sum.hpp>

#include <algorithm>

namespace lenz {

void MatrixSum::add(const Eigen::Ref<const Eigen::VectorXi>& freedoms, const Eigen::Ref<const Matrix>& element) {
    elements_.push_back({freedoms_.size(), values_.size(), (freedoms.array() >= 0).count()});
    for (Index j = 0; j < freedoms.size(); ++j) {
        if (freedoms[j] < 0) continue;
        freedoms_.push_back(freedoms[j]);
        for (Index i = 0; i < freedoms.size(); ++i) {
            if (freedoms[i] >= 0) values_.push_back(element(i, j));
        }
    }
}

void MatrixSum::endTerm() { termStarts_.push_back(elements_.size()); }

template <class Visit> void MatrixSum::forEachEntry(Index term, Visit visit) const {
    for (const Element& element : elementsOf(term)) {
        const int* freedoms = freedoms_.data() + element.firstFreedom;
        const double* values = values_.data() + element.firstValue;
        for (Index j = 0; j < element.size; ++j) {
            for (Index i = 0; i < element.size; ++i) {
                if (freedoms[i] >= freedoms[j]) visit(freedoms[i], freedoms[j], values[j * element.size + i]);
            }
        }
    }
}

void MatrixSum::finish() {
    Entries entries;
    for (Index term = 0; term < termCount(); ++term) {
        forEachEntry(term, [&](int row, int column, double) { entries.emplace_back(row, column, 0); });
    }
    pattern_ = sparseMatrix(size_, size_, entries);
    const int* rows = pattern_.innerIndexPtr();
    const int* starts = pattern_.outerIndexPtr();
    positions_.reserve(entries.size());
    for (const auto& entry : entries) {
        const int* found = std::lower_bound(rows + starts[entry.col()], rows + starts[entry.col() + 1], entry.row());
        positions_.push_back(static_cast<int>(found - rows));
    }
}

template <class Scalar> Sparse<Scalar> MatrixSum::assemble(const DenseVector<Scalar>& coefficients) const {
    Sparse<Scalar> matrix = pattern_.cast<Scalar>();
    Scalar* values = matrix.valuePtr();
    const int* position = positions_.data();
    for (Index term = 0; term < termCount(); ++term) {
        forEachEntry(term, [&](int, int, double value) { values[*position++] += coefficients[term] * value; });
    }
    return matrix;
}

template Sparse<double> MatrixSum::assemble(const Vector&) const;
template Sparse<Complex> MatrixSum::assemble(const ComplexVector&) const;

} // namespace lenz
