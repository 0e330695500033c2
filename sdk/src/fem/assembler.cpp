#include <lenz/sdk/assembler.hpp>
#include <lenz/sdk/parallel.hpp>

#include "pattern.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace lenz {

Assembler::Assembler(Index size, IndexMatrix unknowns) : unknowns_(std::move(unknowns)) {
    std::vector<std::size_t> starts(unknowns_.cols() + 1);
    for (std::size_t element = 0; element < starts.size(); ++element) starts[element] = element * unknowns_.rows();
    pattern_ = lowerPattern(size, std::span(unknowns_.data(), unknowns_.size()), starts);

    // Each element takes the first round that none of its unknowns is in yet. A sweep hands out 64 rounds.
    std::vector<int> waiting(unknowns_.cols());
    std::iota(waiting.begin(), waiting.end(), 0);
    while (!waiting.empty()) {
        const std::size_t first = rounds_.size();
        rounds_.resize(first + 64);
        std::vector<std::uint64_t> taken(size);
        for (const int element : std::exchange(waiting, {})) {
            std::uint64_t rounds = 0;
            for (const int unknown : unknowns_.col(element)) rounds |= unknown >= 0 ? taken[unknown] : 0;
            const int round = std::countr_one(rounds);
            (round < 64 ? rounds_[first + round] : waiting).push_back(element);
            for (const int unknown : unknowns_.col(element)) {
                if (unknown >= 0 && round < 64) taken[unknown] |= std::uint64_t{1} << round;
            }
        }
    }
}

void Assembler::forEach(const std::function<void(Index)>& task) const {
    for (const std::vector<int>& round : rounds_) {
        parallelRuns(std::ssize(round), 16, [&](Index first, Index count) {
            for (Index i = first; i < first + count; ++i) task(round[i]);
        });
    }
}

template <class Scalar>
void Assembler::add(Sparse<Scalar>& matrix, Index element, Scalar factor,
                    const Eigen::Ref<const Matrix>& values) const {
    std::vector<std::pair<int, Index>> sorted;
    sorted.reserve(unknowns_.rows());
    for (Index i = 0; i < unknowns_.rows(); ++i) {
        if (unknowns_(i, element) >= 0) sorted.emplace_back(unknowns_(i, element), i);
    }
    std::ranges::sort(sorted);
    const int* rows = matrix.innerIndexPtr();
    for (auto column = sorted.begin(); column != sorted.end(); ++column) {
        int position = matrix.outerIndexPtr()[column->first];
        for (auto row = column; row != sorted.end(); ++row) {
            while (rows[position] < row->first) ++position;
            matrix.valuePtr()[position] += factor * values(row->second, column->second);
        }
    }
}

template void Assembler::add(Sparse<double>&, Index, double, const Eigen::Ref<const Matrix>&) const;
template void Assembler::add(Sparse<Complex>&, Index, Complex, const Eigen::Ref<const Matrix>&) const;

} // namespace lenz
