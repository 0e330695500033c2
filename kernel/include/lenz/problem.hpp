#pragma once

#include <lenz/jacobian.hpp>
#include <lenz/model.hpp>
#include <lenz/regularizer.hpp>

#include <optional>

namespace lenz {

/// A point of a problem, with the model solved there.
struct Iterate {
    Vector unknowns;
    Vector parameters;
    std::shared_ptr<const Solution> solution;
    /// (predicted − measured) / error for each real datum, then one row for the prior of each nuisance unknown.
    /// Under a robust loss, a datum's row is scaled by the root of the weight that it has here.
    Vector residual;
    /// The mean square of the data's rows, without such weights: about 1 at the noise level.
    double chi2 = 0;
    /// What a robust loss counts beyond the squares of the rows. A linearization takes it as constant.
    double excess = 0;

    [[nodiscard]] double misfit() const { return residual.squaredNorm() + excess; }
};

/// How an algorithm is to choose a regularizer's weight.
enum class WeightRule : std::uint8_t { Discrepancy, LCurve, CrossValidation };

/// All that an algorithm knows: minimize ½ misfit(x) + weight · penalty(x) within the bounds of the unknowns x.
class Problem {
public:
    virtual ~Problem() = default;

    /// Their `start` stands for the background.
    [[nodiscard]] virtual const Layout& unknowns() const = 0;

    /// Where to begin: the background, or the result of an earlier method.
    [[nodiscard]] virtual const Vector& start() const = 0;
    [[nodiscard]] virtual bool startsFromMethod() const = 0;

    /// The number of real data.
    [[nodiscard]] virtual Index dataCount() const = 0;
    /// False if the data have no errors, so that the residual's scale is a guess.
    [[nodiscard]] virtual bool noiseKnown() const = 0;

    /// Throws Infeasible, with the cause, where the model has no solution. Safe to call concurrently.
    [[nodiscard]] virtual Iterate evaluate(ConstVectorView unknowns) const = 0;

    /// The derivative of the residual by the unknowns, with the weights of a robust loss held.
    [[nodiscard]] virtual std::shared_ptr<const Jacobian> linearize(const Iterate& iterate) const = 0;

    [[nodiscard]] virtual bool regularized() const = 0;
    /// Absent if the algorithm is to choose it; zero without a regularizer.
    [[nodiscard]] virtual std::optional<double> weight() const = 0;
    [[nodiscard]] virtual WeightRule weightRule() const { return WeightRule::Discrepancy; }
    /// Not weighted; zero without a regularizer.
    [[nodiscard]] virtual Penalty penalty(ConstVectorView unknowns) const = 0;

    /// As `evaluate`, but gives nothing at an infeasible point.
    [[nodiscard]] std::optional<Iterate> tryEvaluate(ConstVectorView unknowns) const {
        try {
            return evaluate(unknowns);
        } catch (const Infeasible&) {
            return std::nullopt;
        }
    }
};

} // namespace lenz
