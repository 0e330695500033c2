#include "method.hpp"

#include "derivatives.hpp"

#include <lenz/guard.hpp>

#include <fmt/core.h>

namespace lenz::conformance {
namespace {

/// Cancels an algorithm after its first iterations, and breaks off one that goes on regardless.
class Leash final : public Monitor {
public:
    void record(const Iterate& /*iterate*/) override { skip(); }
    void skip() override {
        if (++reports_ > 20) throw std::runtime_error("it goes on although the monitor has cancelled it.");
    }
    bool cancelled() const override { return reports_ > 2; }

    int reports() const { return reports_; }

private:
    int reports_ = 0;
};

std::string residualRow(Index row) { return fmt::format("row {} of the residual", row); }

/// The links between the unknowns and the model, and between the model and the residual.
std::string linksOf(const Options& method) {
    std::string links;
    for (const char* link : {"parametrization", "sensitivity", "use", "loss", "noise_model"}) {
        if (method[link].given()) links += fmt::format(", {} \"{}\"", link, method[link]["type"].text());
    }
    return links;
}

void checkResidual(Ledger& ledger, const Problem& problem, bool robust) {
    // The derivative holds a robust loss's weights, so it is exact only for the misfit, whose gradient is 2 Jᵀr.
    const Function function = [&](const Vector& unknowns) -> Vector {
        const Iterate iterate = problem.evaluate(unknowns);
        return robust ? Vector(Vector::Constant(1, iterate.misfit())) : iterate.residual;
    };
    std::optional<Site> site;
    Iterate here;
    std::shared_ptr<const Jacobian> jacobian;
    ledger.check("derivative", [&] {
        site.emplace(problem.unknowns(), problem.start(), Vector::Ones(problem.start().size()), function);
        here = problem.evaluate(site->point());
        jacobian = problem.linearize(here);
        return Finding{true, fmt::format("{} by {}", jacobian->rows(), jacobian->columns())};
    });
    if (!site || !jacobian) return;
    const Function slope = [&](const Vector& change) -> Vector {
        const Vector rows = jacobian->apply(change);
        return robust ? Vector(Vector::Constant(1, 2 * here.residual.dot(rows))) : rows;
    };
    checkTaylor(ledger, "Taylor order", *site, function, slope,
                [&](Index row) { return robust ? "the misfit" : residualRow(row); });
    checkProducts(ledger, *site, *jacobian, residualRow);
}

Finding isIterateOf(const Problem& problem, const Iterate& best) {
    const Layout& unknowns = problem.unknowns();
    if (best.unknowns.size() != unknowns.size())
        return {false, fmt::format("{} unknowns instead of {}", best.unknowns.size(), unknowns.size())};
    Index worst = 0;
    if ((unknowns.lower() - best.unknowns).cwiseMax(best.unknowns - unknowns.upper()).maxCoeff(&worst) > 0)
        return {false, fmt::format("unknown {} lies outside its bounds", worst)};
    const Finding same = agreement(best.residual, problem.evaluate(best.unknowns).residual, residualRow);
    return {same.passed,
            same.passed ? "within the bounds, with its own residual" : same.text + " when evaluated again"};
}

} // namespace

Outcome checkMethod(Checks& checks, const std::string& name, const Options& method, const Algorithm& algorithm,
                    const Problem& problem) {
    const std::string owner = fmt::format("the method \"{}\"", name);
    const Index earlierFailures = failures(checks);
    Ledger residual(checks, fmt::format("the residual of {}{}", owner, linksOf(method)));
    checkResidual(residual, problem, method["loss"].given());
    if (problem.regularized()) {
        Ledger penalty(checks,
                       fmt::format("the regularizer \"{}\" of {}", method["regularizer"]["type"].text(), owner));
        checkPenalty(penalty, problem.unknowns(), problem.start(),
                     [&](const Vector& at) { return problem.penalty(at); });
    }

    Ledger ledger(checks, fmt::format("{} of {}", Guard(algorithm).name(), owner));
    if (failures(checks) > earlierFailures) {
        ledger.skip("all", "they would only repeat the failures above");
        return {Status::Limit, "not run", problem.evaluate(problem.start())};
    }
    Leash leash;
    Outcome outcome = algorithm.run(problem, leash);
    ledger.check("progress", [&] {
        return Finding{leash.reports() > 0, fmt::format("{} reports to the monitor", leash.reports())};
    });
    ledger.check("best iterate", [&] { return isIterateOf(problem, outcome.best); });
    // A sensitivity that the method names may learn from the first run.
    if (method["sensitivity"].given()) return outcome;
    ledger.check("repeatability", [&] {
        Leash again;
        return agreement(outcome.best.unknowns, algorithm.run(problem, again).best.unknowns,
                         [](Index row) { return fmt::format("unknown {}", row); });
    });
    return outcome;
}

} // namespace lenz::conformance
