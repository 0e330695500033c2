#pragma once

#include <lenz/sparse.hpp>

#include <string>

namespace lenz {

/// How data depend on a symmetric matrix M that grows with the image: if no value falls, M changes by a positive
/// semidefinite matrix. A matrix of capacitances is one.
struct TransferMatrix {
    explicit TransferMatrix(Index size) : order(size) {}

    [[nodiscard]] Index entryCount() const { return order * (order + 1) / 2; }

    /// The number of an entry, and of its mirror image.
    [[nodiscard]] static Index entry(Index row, Index column) {
        const Index larger = std::max(row, column);
        return larger * (larger + 1) / 2 + std::min(row, column);
    }

    Index order;
    /// The change of the real data for a change of 1 in each entry and then, in further columns, in anything else that
    /// they are linear in. A datum that says nothing about M has a row of zeros.
    SparseMatrix effect;
    /// A sentence that tells the user how to measure all of M.
    std::string advice;
};

/// The capability of a model whose data come from such a matrix.
class Monotone {
public:
    virtual ~Monotone() = default;

    /// For the stacked data and the first block of parameters. Solves nothing. Throws Unsupported if the model's
    /// options spoil it.
    [[nodiscard]] virtual TransferMatrix transferMatrix() const = 0;
};

/// The capability of a problem that may have such a model. Ask for it with dynamic_cast.
class MonotoneProblem {
public:
    virtual ~MonotoneProblem() = default;

    /// For the data's rows of the residual. Solves nothing. Throws Unsupported if there is none.
    [[nodiscard]] virtual TransferMatrix transferMatrix() const = 0;

    /// The image's unknowns that give all of it one value.
    [[nodiscard]] virtual Vector uniformImage(double value) const = 0;
};

} // namespace lenz
