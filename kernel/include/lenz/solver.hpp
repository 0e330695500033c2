#pragma once

#include <lenz/options.hpp>
#include <lenz/sparse.hpp>

namespace lenz {

/// The first unknowns of a system of edge elements are circulations along edges.
struct EdgeStructure {
    SparseMatrix gradient; ///< Those edges by nodes: −1 where an edge starts, and +1 where it ends.
    Matrix nodes;          ///< One column of coordinates for each.
};

/// What is known of the systems to come. By it, a default solver may decline and leave them to the next.
struct SolverContext {
    Index size = 0;    ///< About how many unknowns; 0 if that is not known.
    int dimension = 0; ///< Of the mesh.
    /// The user named the solver, so it must not decline just because another suits the size better.
    bool named = false;
    std::shared_ptr<const EdgeStructure> edges; ///< Null but for edge elements.
};

/// A matrix, prepared for solving: its factors, or a preconditioner.
template <class Scalar> class Factorization {
public:
    virtual ~Factorization() = default;

    /// One solution for each column. Safe to call concurrently.
    [[nodiscard]] virtual DenseMatrix<Scalar> solve(const DenseMatrix<Scalar>& rightSides) const = 0;
};

/// The capability of a Factorization that improves a guess.
template <class Scalar> class Iterative {
public:
    struct Answer {
        DenseMatrix<Scalar> solutions;
        int iterations = 0; ///< The most that a column took.
    };

    virtual ~Iterative() = default;

    /// As `solve`, but starts from `guesses`, unless that is empty.
    [[nodiscard]] virtual Answer solveFrom(const DenseMatrix<Scalar>& rightSides,
                                           const DenseMatrix<Scalar>& guesses) const = 0;
};

/// A direct method ignores the guesses, and takes no iterations.
template <class Scalar>
[[nodiscard]] typename Iterative<Scalar>::Answer solveFrom(const Factorization<Scalar>& matrix,
                                                           const std::type_identity_t<DenseMatrix<Scalar>>& rightSides,
                                                           const std::type_identity_t<DenseMatrix<Scalar>>& guesses) {
    const auto* iterative = dynamic_cast<const Iterative<Scalar>*>(&matrix);
    if (iterative != nullptr) return iterative->solveFrom(rightSides, guesses);
    return {matrix.solve(rightSides)};
}

/// Solves sparse systems that are real, symmetric and positive definite, or complex and symmetric (not Hermitian).
template <class Scalar> class LinearSolver {
public:
    static constexpr std::string_view kind = std::is_same_v<Scalar, double> ? "real-solver" : "complex-solver";
    using Context = SolverContext;

    virtual ~LinearSolver() = default;

    /// Reads the lower triangle of a compressed matrix, and reuses the ordering while the pattern stays the same.
    /// Throws Infeasible if the matrix is singular or, being real, indefinite. Safe to call concurrently.
    [[nodiscard]] virtual std::unique_ptr<Factorization<Scalar>> factorize(const Sparse<Scalar>& matrix) const = 0;
};

/// The capability of a solver whose memory grows with the matrix alone.
class KeepsNoFactors {
public:
    virtual ~KeepsNoFactors() = default;

    /// Roughly the bytes that it needs, given those of the matrix.
    [[nodiscard]] virtual double memory(double matrix) const = 0;
};

/// Roughly the bytes that a solver needs, given those of the matrix and of its factors under nested dissection.
template <class Scalar>
[[nodiscard]] double solverMemory(const LinearSolver<Scalar>& solver, double matrix, double factors) {
    const auto* lean = dynamic_cast<const KeepsNoFactors*>(&solver);
    return lean != nullptr ? lean->memory(matrix) : matrix + factors;
}

/// The mark of a solver that takes edge elements as they are: singular, with a right side in the matrix's range.
class TakesUngauged {
public:
    virtual ~TakesUngauged() = default;
};

template <class Scalar> [[nodiscard]] bool needsGauge(const LinearSolver<Scalar>& solver) {
    return dynamic_cast<const TakesUngauged*>(&solver) == nullptr;
}

} // namespace lenz
