#pragma once

#include "support/harness.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz::test {

/// A problem given by formulas, with the penalty ½|x|², or its integral over a field, if it has a weight other than 0.
class FunctionProblem final : public Problem, private Monitor {
public:
    std::function<Vector(const Vector&)> residual;
    std::function<Matrix(const Vector&)> jacobian;
    std::optional<double> penaltyWeight = 0;
    bool errorsGiven = true;
    bool cancel = false;

    explicit FunctionProblem(Vector start, Vector lower = {}, Vector upper = {},
                             std::shared_ptr<const Field> field = {})
        : start_(std::move(start)) {
        layout_.add({.name = "x",
                     .start = start_,
                     .lower = std::move(lower),
                     .upper = std::move(upper),
                     .field = std::move(field)});
    }

    void setLinear(const Matrix& matrix, const Vector& data) {
        residual = [=](const Vector& x) -> Vector { return matrix * x - data; };
        jacobian = [=](const Vector&) { return matrix; };
    }

    /// `algorithm` is a component in JSON.
    Outcome solve(const std::string& algorithm) {
        const Options choice = registry().parse(algorithm, option::component("algorithm", "", Algorithm::kind));
        return registry().create<Algorithm>(choice, {registry(), *this})->run(*this, *this);
    }

    const Layout& unknowns() const override { return layout_; }
    const Vector& start() const override { return start_; }
    bool startsFromMethod() const override { return false; }
    Index dataCount() const override { return residual(start_).size(); }
    bool noiseKnown() const override { return errorsGiven; }
    bool regularized() const override { return penaltyWeight != 0.0; }
    std::optional<double> weight() const override { return penaltyWeight; }

    Iterate evaluate(ConstVectorView unknowns) const override {
        const Vector misfit = residual(unknowns);
        return {unknowns, unknowns, nullptr, misfit, misfit.squaredNorm() / static_cast<double>(misfit.size())};
    }

    std::shared_ptr<const Jacobian> linearize(const Iterate& iterate) const override {
        return denseJacobian(jacobian(iterate.unknowns));
    }

    Penalty penalty(ConstVectorView unknowns) const override {
        const auto& field = layout_.blocks()[0].field;
        const Vector sizes = field ? field->weights : Vector::Ones(unknowns.size());
        return quadraticPenalty(sparseDiagonal((regularized() ? 1 : 0) * sizes), unknowns);
    }

private:
    void record(const Iterate& /*iterate*/) override {}
    bool cancelled() const override { return cancel; }

    Layout layout_;
    Vector start_;
};

} // namespace lenz::test
