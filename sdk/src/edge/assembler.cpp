#include <lenz/sdk/assembler.hpp>

#include <algorithm>
#include <utility>

namespace lenz {

Assembler::Assembler(Index size, IndexMatrix unknowns) : unknowns_(std::move(unknowns)) {
    std::vector<std::vector<int>> elementsOf(size);
    for (int element = 0; element < unknowns_.cols(); ++element) {
        for (const int unknown : unknowns_.col(element)) {
            if (unknown >= 0) elementsOf[unknown].push_back(element);
        }
    }
    std::vector<int> starts{0};
    std::vector<int> rows;
    std::vector<int> lastSeenIn(size, -1);
    for (int column = 0; column < size; ++column) {
        for (const int element : elementsOf[column]) {
            for (const int row : unknowns_.col(element)) {
                if (row >= column && std::exchange(lastSeenIn[row], column) != column) rows.push_back(row);
            }
        }
        std::sort(rows.begin() + starts.back(), rows.end());
        starts.push_back(static_cast<int>(rows.size()));
    }
    const std::vector<double> zeros(rows.size());
    pattern_ = Eigen::Map<const SparseMatrix>(size, size, std::ssize(rows), starts.data(), rows.data(), zeros.data());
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
