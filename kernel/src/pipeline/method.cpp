#include "method.hpp"

#include "../fit/fitted_problem.hpp"
#include "plausibility.hpp"
#include "simulation.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/diagnostic.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

namespace lenz {
namespace {

using Clock = std::chrono::steady_clock;

double secondsSince(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

class Recorder final : public Monitor {
public:
    Recorder(MethodResult& result, const Observer& observer) : result_(result), observer_(observer) {}

    void record(const Iterate& iterate) override {
        if (!best_ || iterate.chi2 <= best_->chi2) best_ = iterate;
        result_.history.push_back({iterate.chi2, secondsSince(began_)});
        if (observer_.progress) observer_.progress(result_.name, result_.iterations(), iterate.chi2);
    }

    bool cancelled() const override { return observer_.cancel != nullptr && *observer_.cancel; }

    const std::optional<Iterate>& best() const { return best_; }

private:
    MethodResult& result_;
    const Observer& observer_;
    Clock::time_point began_ = Clock::now();
    std::optional<Iterate> best_;
};

/// What the exception in flight says. A plugin may throw anything.
std::string currentFailure() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "out of memory.";
    } catch (const std::exception& error) {
        return error.what();
    } catch (...) {
        return "an exception of an unknown type.";
    }
}

Outcome runGuarded(const Algorithm& algorithm, const Problem& problem, Recorder& recorder) {
    try {
        return algorithm.run(problem, recorder);
    } catch (...) {
        if (!recorder.best()) throw;
        return {.status = Status::Failed, .reason = currentFailure(), .best = recorder.best().value_or(Iterate())};
    }
}

/// It becomes a folder's name, beside files whose names have a dot.
bool isPlainName(const std::string& name) {
    return !name.empty() && name.size() <= 100 &&
           std::ranges::none_of(name, [](unsigned char c) { return c < ' ' || c == '/' || c == '\\' || c == '.'; });
}

} // namespace

struct Method::Wiring {
    std::unique_ptr<FittedProblem> problem;
    std::shared_ptr<const Algorithm> algorithm;
    std::vector<std::shared_ptr<const Diagnostic>> diagnostics;
};

Method::Method(const Registry& registry, const Experiment& experiment, Options options,
               const std::vector<Method>& earlier)
    : registry_(&registry), experiment_(&experiment), options_(std::move(options)),
      name_(options_["name"].given() ? options_["name"].text() : options_["algorithm"]["type"].text()),
      fit_(experiment.measurements.reference ? "change" : "data") {
    std::vector<std::string> names(earlier.size());
    std::ranges::transform(earlier, names.begin(), &Method::name_);
    if (!isPlainName(name_)) throw options_["name"].error("must have 1 to 100 characters, and no dot or slash.");
    if (std::ranges::count(names, name_) > 0) {
        throw options_.error(
            fmt::format("an earlier method is also called \"{}\". Give each its own \"name\".", name_));
    }
    for (const Options& start : starts()) {
        if (!start.isText() || std::ranges::count(names, start.text()) > 0) continue;
        throw start.error(
            fmt::format("no earlier method is called \"{}\". {}", start.text(), suggest(start.text(), names)));
    }
    if (options_["fit"].given()) fit_ = options_["fit"].text();
    if (fit_ != "data" && !experiment.measurements.reference) throw options_["fit"].error("needs data.reference.");
}

std::vector<Options> Method::starts() const {
    return options_["start"].given() ? options_["start"].items() : std::vector{Options()};
}

bool Method::startsFrom(const std::string& name) const {
    return std::ranges::any_of(starts(), [&](const Options& start) { return start.isText() && start.text() == name; });
}

Method::Start Method::startAt(const Options& start, const std::vector<MethodResult>* earlier) const {
    const Layout& layout = experiment_->model->parameters();
    if (!start.isText() || earlier == nullptr) {
        return {withValues(layout, layout.start(), start), layout.start(), start.isText()};
    }
    const MethodResult& source = *std::ranges::find(*earlier, start.text(), &MethodResult::name);
    if (source.status == Status::Failed)
        throw std::runtime_error(fmt::format("its start, \"{}\", failed.", source.name));
    return {source.state.parameters, source.background, true};
}

Comparison Method::compare(const std::vector<Index>& channels, const Dataset& data, const Start& start,
                           Effort effort) const {
    const ForwardModel& model = *experiment_->model;
    const std::optional<Dataset>& reference = experiment_->measurements.reference;
    Comparison::Inputs inputs{.model = model.channels(),
                              .channels = channels,
                              .data = data,
                              .use = options_["use"].given() ? options_["use"] : experiment_->options["use"]};
    if (fit_ == "change" && reference) {
        inputs.reference = &*reference;
        inputs.background = effort == Effort::Solve ? solveChecked(model, start.background)->data
                                                    : ComplexVector::Ones(model.channels().size());
        inputs.change = experiment_->options["change"];
        if (effort == Effort::Solve && !inputs.change.given()) checkBackground(inputs.background(channels), *reference);
    }
    return {*registry_, inputs};
}

Method::Wiring Method::wire(const Start& start, Effort effort) const {
    const ForwardModel& model = *experiment_->model;
    const Measurements& measured = fit_ == "reference" ? experiment_->wholeReference : experiment_->measurements;
    Unknowns unknowns(*registry_, options_, model.parameters(), start.background, start.parameters);
    auto problem =
        std::make_unique<FittedProblem>(*registry_, options_, model, std::move(unknowns),
                                        compare(measured.channels, measured.data, start, effort), start.fromMethod);
    auto algorithm = registry_->create<Algorithm>(options_["algorithm"], {*registry_, *problem});
    std::vector<std::shared_ptr<const Diagnostic>> diagnostics;
    for (const Options& diagnostic : experiment_->diagnostics.items())
        diagnostics.push_back(registry_->create<Diagnostic>(diagnostic, {*registry_, model, problem.get()}));
    return {std::move(problem), std::move(algorithm), std::move(diagnostics)};
}

double Method::check() const {
    double bytes = 0;
    for (const Options& start : starts()) {
        const Wiring wiring = wire(startAt(start, nullptr), Effort::Check);
        bytes = sizeof(double) * static_cast<double>(wiring.problem->dataCount() * wiring.problem->unknowns().size());
    }
    return bytes;
}

void Method::runFrom(const Start& start, const Observer& observer, MethodResult& result) const {
    Recorder recorder(result, observer);
    const Wiring wiring = wire(start, Effort::Solve);
    const FittedProblem& problem = *wiring.problem;
    Outcome outcome = runGuarded(*wiring.algorithm, problem, recorder);
    const Iterate& best = outcome.best;
    if (!best.solution) throw std::logic_error("the algorithm returned no iterate.");

    if (outcome.covarianceFactor.size() > 0) {
        result.covarianceFactor = problem.mapping().derivative(best.unknowns) * outcome.covarianceFactor;
    }
    const std::optional<Vector>& truth = experiment_->trueParameters;
    result.state = describeState(*experiment_->model, problem.mapping().parameterLayout(),
                                 {best.parameters, *best.solution, result.covarianceFactor}, truth ? &*truth : nullptr);
    for (const auto& diagnostic : wiring.diagnostics) {
        try {
            diagnostic->examine(best, outcome.weight.value_or(0), result.state);
        } catch (...) {
            logWarning(fmt::format("a diagnostic of \"{}\" failed: {}", name_, currentFailure()));
        }
    }
    result.chi2 = best.chi2;
    result.weight = problem.regularized() ? outcome.weight : std::nullopt;
    result.fitsChange = fit_ == "change";
    result.background = fit_ == "reference" ? best.parameters : start.background;
    result.labels = std::move(outcome.labels);
    result.details = std::move(outcome.details);
    // Results show the rows that all methods share, though a calibration may have used more.
    const Measurements& shared = experiment_->measurements;
    result.predicted = best.solution->data(shared.channels);
    result.fit = fit_ == "reference" && shared.reference
                     ? compare(shared.channels, *shared.reference, start, Effort::Solve).fit(best.solution->data)
                     : problem.comparison().fit(best.solution->data);
    if (experiment_->truth && fit_ != "reference") {
        for (const std::string& metric : registry_->defaults(Metric::kind)) {
            const Quantities scores = registry_->createNamed<Metric>(metric)->score(result.state, *experiment_->truth);
            result.metrics.insert(result.metrics.end(), scores.begin(), scores.end());
        }
    }
    result.status = outcome.status;
    result.reason = std::move(outcome.reason);
}

MethodResult Method::run(const std::vector<MethodResult>& earlier, const Observer& observer) const {
    const Clock::time_point began = Clock::now();
    std::vector<MethodResult> attempts;
    for (const Options& start : starts()) {
        attempts.push_back({.name = name_, .algorithm = options_["algorithm"]["type"].text()});
        try {
            runFrom(startAt(start, &earlier), observer, attempts.back());
        } catch (...) {
            attempts.back().reason = currentFailure();
        }
    }
    MethodResult best = *std::ranges::min_element(attempts, {}, [](const MethodResult& attempt) {
        return attempt.status == Status::Failed ? std::numeric_limits<double>::infinity() : attempt.chi2;
    });
    best.seconds = secondsSince(began);
    return best;
}

} // namespace lenz
