#pragma once

#include "account.hpp"
#include "comparison.hpp"
#include "unknowns.hpp"

#include <lenz/image_problem.hpp>
#include <lenz/loss.hpp>
#include <lenz/monotone.hpp>
#include <lenz/norms.hpp>

namespace lenz {

/// The chain unknowns → parametrization → model → transforms → residual, for one method.
class FittedProblem final : public Problem, public ImageProblem, public MonotoneProblem, public HasNorms {
public:
    /// Reads the method's "sensitivity", "loss" and "regularizer". Solves nothing. `prior` is the parameters from
    /// which penalties measure; empty for the background.
    FittedProblem(const Registry& registry, const Options& method, Account& account, Unknowns unknowns,
                  Comparison comparison, const Vector& prior, bool startsFromMethod);
    /// As `describedBy` gives it.
    FittedProblem(const FittedProblem& whole, std::shared_ptr<const Parametrization> parametrization,
                  std::shared_ptr<const Regularizer> regularizer, const Vector& parameters);
    FittedProblem(const FittedProblem&) = delete;
    FittedProblem& operator=(const FittedProblem&) = delete;

    const Layout& unknowns() const override { return unknowns_.layout(); }
    const Vector& start() const override { return start_; }
    bool startsFromMethod() const override { return startsFromMethod_; }
    Index dataCount() const override { return comparison_->size(); }
    bool noiseKnown() const override { return comparison_->noiseKnown(); }
    Iterate evaluate(ConstVectorView unknowns) const override;
    std::shared_ptr<const Jacobian> linearize(const Iterate& iterate) const override;
    bool regularized() const override { return !regularizers_.empty(); }
    std::optional<double> weight() const override { return weight_; }
    WeightRule weightRule() const override { return weightRule_; }
    Penalty penalty(ConstVectorView unknowns) const override;
    std::vector<NormSum> norms() const override;

    const Block& image() const override;
    Vector imageIn(ConstVectorView parameters) const override;
    SparseMatrix shares(std::size_t block) const override;
    std::unique_ptr<const Problem> describedBy(std::shared_ptr<const Parametrization> parametrization,
                                               std::shared_ptr<const Regularizer> regularizer,
                                               const Vector& parameters) const override;
    Vector unknownsFor(const Vector& parameters) const override;

    TransferMatrix transferMatrix() const override;
    Vector uniformImage(double value) const override;

    /// Makes an iterate of an earlier run the start. What was derived from the first start stays.
    void continueFrom(const Iterate& iterate);

    /// Fits another frame of the same rows from now on, under the same errors.
    void setFrame(const ComplexVector& values);

    [[nodiscard]] const Unknowns& mapping() const { return unknowns_; }
    [[nodiscard]] const Comparison& comparison() const { return *comparison_; }

private:
    [[nodiscard]] Vector sensitivities(std::size_t block) const;

    const Registry& registry_;
    Options method_;
    Account& account_;
    Unknowns unknowns_;
    std::shared_ptr<const Comparison> comparison_;
    Vector start_;
    Vector prior_;
    bool startsFromMethod_;
    bool sharesStart_ = true; ///< Whether other methods may need the solution there.
    std::shared_ptr<Sensitivity> sensitivity_;
    std::shared_ptr<const Loss> loss_; ///< Null for least squares.
    SparseMatrix nuisancePrior_;
    std::map<std::size_t, std::shared_ptr<const Regularizer>> regularizers_; ///< By block of unknowns.
    std::optional<double> weight_;
    WeightRule weightRule_ = WeightRule::Discrepancy;
};

} // namespace lenz
