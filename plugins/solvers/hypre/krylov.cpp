#include "krylov.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

namespace lenz::hypre {
namespace {

template <class Scalar> class ConjugateGradients final : public Factorization<Scalar>, public Iterative<Scalar> {
public:
    using Dense = DenseMatrix<Scalar>;
    using Answer = Iterative<Scalar>::Answer;

    ConjugateGradients(const Sparse<Scalar>& lower, Preconditioner preconditioner, const Stopping& stopping)
        : lower_(lower), preconditioner_(std::move(preconditioner)), stopping_(stopping) {}

    Dense solve(const Dense& rightSides) const override { return solveFrom(rightSides, {}).solutions; }

    Answer solveFrom(const Dense& rightSides, const Dense& guesses) const override {
        Answer answer{guesses.size() > 0 ? guesses : Dense::Zero(rightSides.rows(), rightSides.cols())};
        std::vector<int> counts(rightSides.cols());
        parallelFor(rightSides.cols(), [&](Index column) {
            Values x = answer.solutions.col(column);
            counts[column] = iterate(rightSides.col(column), x);
            answer.solutions.col(column) = x;
        });
        for (const int count : counts) answer.iterations = std::max(answer.iterations, count);
        logDetail(fmt::format("conjugate gradients: {} unknowns, {} iterations", lower_.rows(), answer.iterations));
        return answer;
    }

private:
    using Values = DenseVector<Scalar>;
    static constexpr bool real = std::is_same_v<Scalar, double>;

    /// Improves x until A x = b, and gives the number of iterations.
    int iterate(const Values& b, Values& x) const {
        const double scale = b.norm();
        Values residual = b - times(x);
        if (scale == 0 || !residual.allFinite()) {
            x.setZero();
            residual = b;
        }
        Values direction = Values::Zero(b.size());
        Scalar previous = 1;
        for (int iteration = 0;; ++iteration) {
            const double norm = residual.norm();
            if (norm <= stopping_.tolerance * scale) return iteration;
            if (!std::isfinite(norm)) fail(iteration, "the residual is not finite");
            if (iteration == stopping_.iterations) failToConverge(norm / scale);

            const Values correction = precondition(residual);
            const Scalar alignment = form(residual, correction);
            if (unusable(alignment))
                fail(iteration,
                     real ? "the preconditioner is not positive definite" : "the residual is self-orthogonal");
            direction = correction + alignment / previous * direction;
            previous = alignment;

            const Values load = times(direction);
            const Scalar energy = form(direction, load);
            if (unusable(energy))
                fail(iteration, real ? "the matrix is not positive definite" : "the matrix is singular");
            x += alignment / energy * direction;
            residual -= alignment / energy * load;
        }
    }

    /// aᵀ b, without a conjugate.
    static Scalar form(const Values& a, const Values& b) { return a.cwiseProduct(b).sum(); }

    static bool unusable(Scalar divisor) { return real ? std::real(divisor) <= 0 : divisor == 0.0; }

    /// Eigen's own product with a triangle would take a complex matrix for Hermitian.
    Values times(const Values& x) const {
        Values product = Values::Zero(x.size());
        for (Index column = 0; column < lower_.cols(); ++column) {
            Scalar sum = 0;
            for (typename Sparse<Scalar>::InnerIterator entry(lower_, column); entry; ++entry) {
                if (entry.row() >= column) sum += entry.value() * x[entry.row()];
                if (entry.row() > column) product[entry.row()] += entry.value() * x[column];
            }
            product[column] += sum;
        }
        return product;
    }

    Values precondition(const Values& residual) const {
        Values correction = preconditioner_(residual.real());
        if constexpr (!real) correction.imag() = preconditioner_(residual.imag());
        return correction;
    }

    [[noreturn]] static void fail(int iteration, const char* cause) {
        throw Infeasible(fmt::format("conjugate gradients broke down in iteration {}: {}.", iteration + 1, cause));
    }

    [[noreturn]] void failToConverge(double residual) const {
        const Vector diagonal = Values(lower_.diagonal()).cwiseAbs();
        const std::string cause = residual >= 1
                                      ? "The matrix is singular or nearly so. Use a direct solver"
                                      : "Raise the solver's \"iterations\" or \"tolerance\", or use a direct solver";
        throw Infeasible(fmt::format(
            "conjugate gradients {}: after {} iterations the residual is {:.2g} of the right side, and {:g} is wanted. "
            "The matrix's diagonal spans a factor of {:.2g}, which contrasts and thin cells widen. {}.",
            residual >= 1 ? "diverged" : "did not converge", stopping_.iterations, residual, stopping_.tolerance,
            diagonal.maxCoeff() / diagonal.minCoeff(), cause));
    }

    Sparse<Scalar> lower_;
    Preconditioner preconditioner_;
    Stopping stopping_;
};

} // namespace

std::vector<Option> Stopping::options(double tolerance, int iterations) {
    return {option::number("tolerance", "", "The residual to reach, as a fraction of the right side.")
                .between(1e-15, 0.1)
                .byDefault(tolerance),
            option::integer("iterations", "The most for one right side.").atLeast(1).byDefault(iterations)};
}

Stopping::Stopping(const Options& options)
    : tolerance(options["tolerance"].number()), iterations(options["iterations"].integer()) {}

template <class Scalar>
std::unique_ptr<Factorization<Scalar>> conjugateGradients(const Sparse<Scalar>& lower, Preconditioner preconditioner,
                                                          const Stopping& stopping) {
    return std::make_unique<ConjugateGradients<Scalar>>(lower, std::move(preconditioner), stopping);
}

template std::unique_ptr<Factorization<double>> conjugateGradients(const SparseMatrix&, Preconditioner,
                                                                   const Stopping&);
template std::unique_ptr<Factorization<Complex>> conjugateGradients(const Sparse<Complex>&, Preconditioner,
                                                                    const Stopping&);

} // namespace lenz::hypre
