#pragma once

#include "comparison.hpp"
#include "unknowns.hpp"

#include <lenz/problem.hpp>
#include <lenz/sensitivity.hpp>

namespace lenz {

/// Solves a model, and makes sure that its answer has the right size and is finite.
[[nodiscard]] std::shared_ptr<const Solution> solveChecked(const ForwardModel& model, ConstVectorView parameters);

/// The chain unknowns → parametrization → model → transforms → residual, for one method.
class FittedProblem final : public Problem {
public:
    /// Reads the method's "sensitivity" and "regularizer". Solves nothing.
    FittedProblem(const Registry& registry, const Options& method, const ForwardModel& model, Unknowns unknowns,
                  Comparison comparison, bool startsFromMethod);
    FittedProblem(const FittedProblem&) = delete;
    FittedProblem& operator=(const FittedProblem&) = delete;

    const Layout& unknowns() const override { return unknowns_.layout(); }
    const Vector& start() const override { return start_; }
    bool startsFromMethod() const override { return startsFromMethod_; }
    Index dataCount() const override { return comparison_.size(); }
    bool noiseKnown() const override { return comparison_.noiseKnown(); }
    Iterate evaluate(ConstVectorView unknowns) const override;
    std::shared_ptr<const Jacobian> linearize(const Iterate& iterate) const override;
    bool regularized() const override { return !regularizers_.empty(); }
    std::optional<double> weight() const override { return weight_; }
    Penalty penalty(ConstVectorView unknowns) const override;

    [[nodiscard]] const Unknowns& mapping() const { return unknowns_; }
    [[nodiscard]] const Comparison& comparison() const { return comparison_; }

private:
    [[nodiscard]] Vector sensitivities(std::size_t block) const;

    const ForwardModel& model_;
    Unknowns unknowns_;
    Comparison comparison_;
    Vector start_;
    Vector background_;
    bool startsFromMethod_;
    std::shared_ptr<Sensitivity> sensitivity_;
    SparseMatrix nuisancePrior_;
    std::map<std::size_t, std::shared_ptr<const Regularizer>> regularizers_; ///< By block of unknowns.
    std::optional<double> weight_;
};

} // namespace lenz
