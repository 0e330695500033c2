#include "pair_forms.hpp"

#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/vectorized.hpp>

#include <cstring>
#include <utility>

namespace lenz {
namespace {

constexpr Index stripLength = 8;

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

/// Each strip is taken at the full length. What a shorter one writes past its end, the next writes over.
LENZ_VECTORIZED void contractStrips(const PairForms<double>::Strip* strips, Index count, const double* fields,
                                    const double* loads, Index height, Index width, double* forms) {
    using Lanes [[gnu::vector_size(stripLength * sizeof(double))]] = double;
    for (const auto* strip = strips; strip != strips + count; ++strip) {
        Lanes sum{};
        for (Index k = 0; k < width; ++k) {
            Lanes others;
            std::memcpy(&others, fields + k * height + strip->firstOther, sizeof others);
            sum += loads[k * height + strip->shared] * others;
        }
        std::memcpy(forms + strip->firstPair, &sum, sizeof sum);
    }
}

/// total = factor · values, plus what it was if `adding`.
LENZ_VECTORIZED void storeMultiple(double* total, bool adding, double factor, const double* values, Index count) {
    if (adding) {
#pragma omp simd
        for (Index k = 0; k < count; ++k) total[k] += factor * values[k];
        return;
    }
#pragma omp simd
    for (Index k = 0; k < count; ++k) total[k] = factor * values[k];
}

} // namespace

template <class Scalar>
PairForms<Scalar>::PairForms(const MatrixSum& sum, const Dense& fields, std::vector<MatrixSum::Dipoles> pairs)
    : sum_(sum), fields_(fields.cols() + 1, fields.rows()), pairs_(std::move(pairs)) {
    parallelRuns(fields.rows(), 2048, [&](Index first, Index count) {
        fields_.row(0).segment(first, count).setZero();
        fields_.block(1, first, fields.cols(), count) = fields.middleRows(first, count).transpose();
    });
    for (auto& [first, second] : pairs_) {
        for (int* column : {&first.first, &first.second, &second.first, &second.second}) ++*column;
    }
    if constexpr (std::is_same_v<Scalar, double>) findStrips();
}

template <class Scalar> void PairForms<Scalar>::findStrips() {
    std::vector<Strip> strips;
    for (Index p = 0; p < size(); ++p) {
        const auto [first, second] = pairs_[p];
        if (first.second != 0 || second.second != 0) return;
        const auto continues = [&](const Strip& strip) {
            const Index length = p - strip.firstPair;
            return length < stripLength && first.first == strip.shared && second.first == strip.firstOther + length;
        };
        if (strips.empty() || !continues(strips.back())) strips.push_back({first.first, second.first, p});
    }
    if (3 * std::ssize(strips) <= size()) strips_ = std::move(strips);
}

template <class Scalar> void PairForms<Scalar>::findLoads(std::size_t element, Scalar* loads) const {
    const std::span<const int> freedoms = sum_.freedomsOf(element);
    combineColumns(reinterpret_cast<const double*>(fields_.data()), parts * fields_.rows(), freedoms.data(),
                   std::ssize(freedoms), sum_.values_.data() + sum_.valueStarts_[element],
                   reinterpret_cast<double*>(loads));
}

template <class Scalar> void PairForms<Scalar>::prefetch(std::size_t element) const {
    constexpr Index cacheLine = 64 / sizeof(Scalar);
    if (element + 1 == sum_.freedomStarts_.size()) return;
    for (const int freedom : sum_.freedomsOf(element)) {
        for (Index row = 0; row < std::min(fields_.rows(), 8 * cacheLine); row += cacheLine)
            __builtin_prefetch(&fields_(row, freedom));
    }
}

template <class Scalar> void PairForms<Scalar>::pick(const Dense& products, Values& forms) const {
    for (Index p = 0; p < size(); ++p) {
        const auto [a, b] = pairs_[p].first;
        const auto [m, n] = pairs_[p].second;
        forms[p] = products(a, m) + products(b, n) - products(a, n) - products(b, m);
    }
}

/// With the lower triangle L and half its diagonal taken off, A = L + Lᵀ.
template <class Scalar> DenseVector<Scalar> PairForms<Scalar>::ofSum(const Values& coefficients) const {
    const Sparse<Scalar> lower = sum_.assemble(coefficients);
    Dense loads(fields_.rows(), lower.cols());
    parallelRuns(lower.cols(), 256, [&](Index first, Index count) {
        for (Index column = first; column < first + count; ++column) {
            loads.col(column).setZero();
            for (typename Sparse<Scalar>::InnerIterator entry(lower, column); entry; ++entry)
                loads.col(column) += (entry.row() == column ? 0.5 : 1) * entry.value() * fields_.col(entry.row());
        }
    });
    const Dense half = fields_ * loads.transpose();
    Values forms(size());
    pick(half + half.transpose(), forms);
    return forms;
}

template <class Scalar> DenseVector<Scalar> PairForms<Scalar>::weighted(const Values& weights) const {
    Dense mixing = Dense::Zero(fields_.rows(), fields_.rows());
    for (Index p = 0; p < size(); ++p) {
        const auto [a, b] = pairs_[p].first;
        const auto [m, n] = pairs_[p].second;
        mixing(m, a) += weights[p];
        mixing(n, b) += weights[p];
        mixing(n, a) -= weights[p];
        mixing(m, b) -= weights[p];
    }
    // The weight of each entry of the lower triangle, which stands for its mirror image too.
    const Dense mixed = Dense(mixing + mixing.transpose()) * fields_;
    const SparseMatrix& pattern = sum_.pattern_;
    Values ofEntries = Values::Zero(pattern.nonZeros() + 1);
    parallelRuns(pattern.cols(), 256, [&](Index first, Index count) {
        for (Index column = first; column < first + count; ++column) {
            for (int at = pattern.outerIndexPtr()[column]; at < pattern.outerIndexPtr()[column + 1]; ++at) {
                const int row = pattern.innerIndexPtr()[at];
                ofEntries[at] = (row == column ? 0.5 : 1) * mixed.col(column).cwiseProduct(fields_.col(row)).sum();
            }
        }
    });
    Values sums = Values::Zero(termCount());
    parallelRuns(termCount(), 1024, [&](Index first, Index count) {
        for (Index term = first; term < first + count; ++term) {
            const std::size_t end = sum_.valueStarts_[sum_.termStarts_[term + 1]];
            for (std::size_t at = sum_.valueStarts_[sum_.termStarts_[term]]; at < end; ++at)
                sums[term] += sum_.values_[at] * ofEntries[sum_.positions_[static_cast<Index>(at)]];
        }
    });
    return sums;
}

template <class Scalar> void PairForms<Scalar>::contract(Workspace& work, Index width) const {
    constexpr Index blasAdvantage = 12; // Of one product of all fields, over a product for each pair.
    const Index height = fields_.rows();
    if constexpr (std::is_same_v<Scalar, double>) {
        if (!strips_.empty()) {
            return contractStrips(strips_.data(), std::ssize(strips_), work.fields.data(), work.loads.data(), height,
                                  width, work.forms.data());
        }
    }
    if (height * height < blasAdvantage * size()) {
        work.products.noalias() = work.fields.leftCols(width) * work.loads.leftCols(width).transpose();
        return pick(work.products, work.forms);
    }
    work.products.resize(width, 2 * height);
    work.products << work.fields.leftCols(width).transpose(), work.loads.leftCols(width).transpose();
    const auto fields = work.products.leftCols(height);
    const auto loads = work.products.rightCols(height);
    for (Index p = 0; p < size(); ++p) {
        const auto [a, b] = pairs_[p].first;
        const auto [m, n] = pairs_[p].second;
        work.forms[p] = (fields.col(a) - fields.col(b)).cwiseProduct(loads.col(m) - loads.col(n)).sum();
    }
}

/// The elements come in stacks, which makes the sums long.
template <class Scalar>
void PairForms<Scalar>::ofTerm(Index term, double factor, Eigen::Ref<Values> total, bool adding,
                               Workspace& work) const {
    constexpr std::size_t tallest = 16;
    work.forms.resize(size() + stripLength);
    if (!adding && sum_.termStarts_[term] == sum_.termStarts_[term + 1]) total.setZero();
    for (std::size_t first = sum_.termStarts_[term]; first < sum_.termStarts_[term + 1]; first += tallest) {
        const std::size_t end = std::min(first + tallest, sum_.termStarts_[term + 1]);
        const auto columnOf = [&](std::size_t element) {
            return static_cast<Index>(sum_.freedomStarts_[element] - sum_.freedomStarts_[first]);
        };
        const Index width = columnOf(end);
        if (work.fields.cols() < width + stripLength) {
            work.fields.setZero(fields_.rows(), width + stripLength); // A strip may read past the last field.
            work.loads.resizeLike(work.fields);
        }
        for (Index j = 0; j < width; ++j)
            work.fields.col(j) = fields_.col(sum_.freedoms_[sum_.freedomStarts_[first] + j]);
        for (std::size_t element = first; element < end; ++element)
            findLoads(element, work.loads.col(columnOf(element)).data());
        prefetch(end);
        contract(work, width);
        storeMultiple(reinterpret_cast<double*>(total.data()), std::exchange(adding, true), factor,
                      reinterpret_cast<const double*>(work.forms.data()), parts * size());
    }
}

template class PairForms<double>;
template class PairForms<Complex>;

} // namespace lenz
