#include "iteration.hpp"

#include <lenz/norms.hpp>
#include <lenz/sdk/linear_fit.hpp>

namespace lenz::newton {
namespace {

/// The dual variables y of a sum of norms η = √(|z|² + β²). At the minimum each group has η y = z, an equation far
/// nearer to linear than y = z / η, on which Newton's method fails.
class Duals {
public:
    explicit Duals(NormSum sum) : sum_(std::move(sum)), duals_(Vector::Zero(sum_.map.rows())) {}

    /// Newton's curvature is the lagged one less this: mapᵀ sym(y zᵀ) map / η² for each group.
    SparseMatrix relief(const Vector& unknowns) const {
        const Vector entries = sum_.map * unknowns - sum_.offset;
        const SparseMatrix dual = sum_.groups * sparseDiagonal(duals_) * sum_.map;
        const SparseMatrix primal =
            sum_.groups * sparseDiagonal(entries.cwiseQuotient(normsOf(entries).cwiseAbs2())) * sum_.map;
        const SparseMatrix half = SparseMatrix(dual.transpose()) * primal / 2;
        return half + SparseMatrix(half.transpose());
    }

    /// Takes Newton's step for y, given that for the unknowns, and keeps each group inside the unit ball.
    void follow(const Vector& unknowns, const Vector& change) {
        constexpr double interior = 0.98;
        const Vector entries = sum_.map * unknowns - sum_.offset;
        const Vector moves = sum_.map * change;
        const Eigen::ArrayXd norms = normsOf(entries);
        const Eigen::ArrayXd growth = groupSums(entries.cwiseProduct(moves)).array() / norms;
        duals_ = ((entries + moves).array() - duals_.array() * growth) / norms;
        duals_.array() /= (groupSums(duals_.cwiseAbs2()).array().sqrt() / interior).max(1);
    }

private:
    /// For each entry, the sum over its group.
    Vector groupSums(const Vector& values) const { return sum_.groups.transpose() * (sum_.groups * values); }

    Vector normsOf(const Vector& entries) const {
        return (groupSums(entries.cwiseAbs2()) + sum_.groups.transpose() * sum_.smoothing.cwiseAbs2()).cwiseSqrt();
    }

    NormSum sum_;
    Vector duals_;
};

/// Gauss-Newton, with each linearized problem solved by the primal-dual method of Chan, Golub and Mulet.
class PrimalDual final : public Algorithm {
public:
    PrimalDual(const Options& options, const Context& context)
        : passes_(options["passes"].integer()), stopping_(options),
          solver_(context.registry.create<LinearSolver<double>>({})) {
        if (normsOf(context.problem).empty()) throw Unsupported("it needs the regularizer \"tv\", or a sum with it.");
        requireDenseJacobian(context.problem);
    }

    bool continues() const override { return true; }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        std::vector<Duals> duals;
        for (NormSum& sum : normsOf(problem)) duals.emplace_back(std::move(sum));
        const auto solveLinearized = [&](NewtonModel& model, const Iterate& from, double restraint) {
            NewtonStep step{Vector::Zero(from.unknowns.size())};
            for (int pass = 0; pass < passes_; ++pass) {
                const Vector about = step.change;
                const Vector unknowns = from.unknowns + about;
                Penalty penalty = problem.penalty(unknowns);
                for (const Duals& part : duals) penalty.curvature -= part.relief(unknowns);
                step = model.step(penalty, about, restraint);
                for (Duals& part : duals) part.follow(unknowns, step.change - about);
                if ((step.change - about).norm() <= settled * step.change.norm()) break;
            }
            return step;
        };
        return iterate(problem, monitor, stopping_, *solver_, solveLinearized);
    }

private:
    static constexpr double settled = 0.1;

    int passes_;
    Stopping stopping_;
    std::shared_ptr<const LinearSolver<double>> solver_;
};

} // namespace

void declarePrimalDual(Registrar& registrar) {
    registrar.add<Algorithm, PrimalDual>(
        "primal-dual", "Gauss-Newton for total variation, by primal-dual interior steps.",
        Stopping::options(
            30, 1e-3,
            {option::integer("passes", "The most primal-dual steps on each linearization.").atLeast(1).byDefault(10)}));
}

} // namespace lenz::newton
