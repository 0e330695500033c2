#include <lenz/sdk/matrix_sum.hpp>

#include "pattern.hpp"

#include <lenz/sdk/parallel.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// Both lists begin with 0, and the second is shifted by `offset`.
void appendStarts(std::vector<std::size_t>& starts, const std::vector<std::size_t>& more, std::size_t offset) {
    for (std::size_t i = 1; i < more.size(); ++i) starts.push_back(offset + more[i]);
}

} // namespace

void MatrixSum::add(const Eigen::Ref<const Eigen::VectorXi>& freedoms, const Eigen::Ref<const Matrix>& element) {
    for (Index j = 0; j < freedoms.size(); ++j) {
        if (freedoms[j] < 0) continue;
        freedoms_.push_back(freedoms[j]);
        for (Index i = 0; i < freedoms.size(); ++i) {
            if (freedoms[i] >= 0) values_.push_back(element(i, j));
        }
    }
    freedomStarts_.push_back(freedoms_.size());
    valueStarts_.push_back(values_.size());
}

void MatrixSum::endTerm() { termStarts_.push_back(freedomStarts_.size() - 1); }

void MatrixSum::addTerms(Index count, const std::function<void(Index, MatrixSum&)>& build) {
    constexpr Index run = 512;
    std::vector<MatrixSum> parts((count + run - 1) / run, MatrixSum(0));
    parallelFor(std::ssize(parts), [&](Index i) {
        for (Index term = i * run; term < std::min(count, (i + 1) * run); ++term) {
            build(term, parts[i]);
            parts[i].endTerm();
        }
    });
    std::size_t values = values_.size();
    for (const MatrixSum& part : parts) values += part.values_.size();
    values_.reserve(values + values / 8); // A boundary's terms may follow.
    for (MatrixSum& part : parts) {
        appendStarts(termStarts_, part.termStarts_, freedomStarts_.size() - 1);
        appendStarts(freedomStarts_, part.freedomStarts_, freedoms_.size());
        appendStarts(valueStarts_, part.valueStarts_, values_.size());
        freedoms_.insert(freedoms_.end(), part.freedoms_.begin(), part.freedoms_.end());
        values_.insert(values_.end(), part.values_.begin(), part.values_.end());
        part = MatrixSum(0);
    }
}

void MatrixSum::finish() {
    pattern_ = lowerPattern(size_, freedoms_, freedomStarts_);
    positions_.resize(std::ssize(values_));
    const int* rows = pattern_.innerIndexPtr();
    const int* starts = pattern_.outerIndexPtr();
    const auto positionOf = [&](int row, int column) {
        if (row < column) return starts[size_];
        return static_cast<int>(std::lower_bound(rows + starts[column], rows + starts[column + 1], row) - rows);
    };
    parallelRuns(std::ssize(freedomStarts_) - 1, 1024, [&](Index first, Index count) {
        int* position = positions_.data() + valueStarts_[first];
        for (Index element = first; element < first + count; ++element) {
            for (const int column : freedomsOf(element)) {
                for (const int row : freedomsOf(element)) *position++ = positionOf(row, column);
            }
        }
    });
}

template <class Scalar> Sparse<Scalar> MatrixSum::assemble(const DenseVector<Scalar>& coefficients) const {
    // Each share of the terms has its own sum. Their number is not the threads', so that the digits stay the same.
    const Index shares = std::ssize(values_) < (1 << 19) ? 1 : 4;
    DenseMatrix<Scalar> sums(entryCount() + 1, shares);
    parallelFor(shares, [&](Index share) {
        sums.col(share).setZero();
        Scalar* sum = sums.col(share).data();
        for (Index term = share * termCount() / shares; term < (share + 1) * termCount() / shares; ++term) {
            const Scalar coefficient = coefficients[term];
            const std::size_t end = valueStarts_[termStarts_[term + 1]];
            for (std::size_t at = valueStarts_[termStarts_[term]]; at < end; ++at)
                sum[positions_[static_cast<Index>(at)]] += coefficient * values_[at];
        }
    });
    Sparse<Scalar> matrix = pattern_.cast<Scalar>();
    matrix.coeffs() = sums.topRows(entryCount()).rowwise().sum();
    return matrix;
}

template Sparse<double> MatrixSum::assemble(const Vector&) const;
template Sparse<Complex> MatrixSum::assemble(const ComplexVector&) const;

} // namespace lenz
