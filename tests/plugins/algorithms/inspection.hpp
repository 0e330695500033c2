#pragma once

#include "support/harness.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/image_problem.hpp>
#include <lenz/monotone.hpp>

namespace lenz::test {

/// Calls `look` with each method's algorithm and problem, in place of running it.
inline Results inspect(const Pipeline& study,
                       const std::function<void(const Algorithm&, const Problem&, Monitor&)>& look) {
    Results results = study.run(
        {.intercept = [&](const std::string&, const Algorithm& algorithm, const Problem& problem, Monitor& monitor) {
            look(algorithm, problem, monitor);
            return Outcome{Status::Converged, "", problem.evaluate(problem.start())};
        }});
    for (const MethodResult& method : results.methods) REQUIRE_MESSAGE(method.status != Status::Failed, method.reason);
    return results;
}

/// The error of making an algorithm, which is a component in JSON.
inline std::string refusal(const std::string& algorithm, const Problem& problem) {
    return inputError([&] {
        const Options choice = registry().parse(algorithm, option::component("algorithm", "", Algorithm::kind));
        std::ignore = registry().create<Algorithm>(choice, {registry(), problem});
    });
}

/// A pipeline's problem, for a test to change a part of.
class ForwardedProblem : public Problem, public ImageProblem, public MonotoneProblem {
public:
    explicit ForwardedProblem(const Problem& inner)
        : inner_(inner), imaging_(dynamic_cast<const ImageProblem&>(inner)),
          monotone_(dynamic_cast<const MonotoneProblem&>(inner)) {}

    const Layout& unknowns() const override { return inner_.unknowns(); }
    const Vector& start() const override { return inner_.start(); }
    bool startsFromMethod() const override { return inner_.startsFromMethod(); }
    Index dataCount() const override { return inner_.dataCount(); }
    bool noiseKnown() const override { return inner_.noiseKnown(); }
    Iterate evaluate(ConstVectorView unknowns) const override { return inner_.evaluate(unknowns); }
    std::shared_ptr<const Jacobian> linearize(const Iterate& iterate) const override {
        return inner_.linearize(iterate);
    }
    bool regularized() const override { return inner_.regularized(); }
    std::optional<double> weight() const override { return inner_.weight(); }
    Penalty penalty(ConstVectorView unknowns) const override { return inner_.penalty(unknowns); }

    const Block& image() const override { return imaging_.image(); }
    Vector imageIn(ConstVectorView parameters) const override { return imaging_.imageIn(parameters); }
    SparseMatrix shares(std::size_t block) const override { return imaging_.shares(block); }
    Vector unknownsFor(const Vector& parameters) const override { return imaging_.unknownsFor(parameters); }

    std::unique_ptr<const Problem> describedBy(std::shared_ptr<const Parametrization> parametrization,
                                               std::shared_ptr<const Regularizer> regularizer,
                                               const Vector& parameters) const override {
        return imaging_.describedBy(parametrization, regularizer, parameters);
    }

    TransferMatrix transferMatrix() const override { return monotone_.transferMatrix(); }
    Vector uniformImage(double value) const override { return monotone_.uniformImage(value); }

private:
    const Problem& inner_;
    const ImageProblem& imaging_;
    const MonotoneProblem& monotone_;
};

} // namespace lenz::test
