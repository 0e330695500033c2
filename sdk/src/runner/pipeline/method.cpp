#include "method.hpp"

#include "../fingerprint.hpp"
#include "../fit/repeats.hpp"
#include "plausibility.hpp"
#include "recorder.hpp"

#include <lenz/log.hpp>
#include <lenz/metric.hpp>
#include <lenz/writer.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {
namespace {

std::string textOf(const Options& options) { return options.given() ? jsonText(options.json()) : ""; }

const MethodResult& soundResult(const std::vector<MethodResult>& earlier, const Options& name, const char* role) {
    const MethodResult& source = *std::ranges::find(earlier, name.text(), &MethodResult::name);
    if (source.status != Status::Failed) return source;
    throw std::runtime_error(fmt::format("its {}, \"{}\", failed.", role, source.name));
}

/// It becomes a folder's name, beside files whose names have a dot.
bool isPlainName(const std::string& name) {
    return !name.empty() && name.size() <= 100 &&
           std::ranges::none_of(name, [](unsigned char c) { return c < ' ' || c == '/' || c == '\\' || c == '.'; });
}

/// A fit whose rows measured the channels `own`, in rows for the channels `wanted`, which are among them.
DataFit inRowsOf(DataFit fit, const std::vector<Index>& own, const std::vector<Index>& wanted) {
    Repeats repeats;
    for (Index row = 0; row < std::ssize(own); ++row) repeats.add(own[row], row);
    std::vector<Index> rows;
    for (const Index channel : wanted) {
        const std::optional<Index> row = repeats.take(channel);
        if (!row) throw std::logic_error("the fit of the reference lacks a channel of the data.");
        rows.push_back(*row);
    }
    for (std::size_t i = 0; fit.complex && i < wanted.size(); ++i) rows.push_back(std::ssize(own) + rows[i]);
    for (Vector* values : {&fit.measured, &fit.predicted, &fit.errors}) *values = (*values)(rows).eval();
    return fit;
}

} // namespace

Method::Method(const Registry& registry, const Experiment& experiment, Options options,
               const std::vector<Method>& earlier)
    : registry_(&registry), experiment_(&experiment), options_(std::move(options)),
      name_(options_["name"].given() ? options_["name"].text() : options_["algorithm"]["type"].text()),
      fit_(experiment.measurements.references.empty() ? "data" : "change"),
      jacobians_(std::make_shared<std::list<SharedJacobian>>()) {
    for (const Method& other : earlier) {
        if (textOf(other.options_["start"]) == textOf(options_["start"])) jacobians_ = other.jacobians_;
    }
    std::vector<std::string> names(earlier.size());
    std::ranges::transform(earlier, names.begin(), &Method::name_);
    if (!isPlainName(name_)) throw options_["name"].error("must have 1 to 100 characters, and no dot or slash.");
    if (name_ == folderOf(nullptr)) throw options_["name"].error("is that of the truth's folder. Choose another.");
    if (std::ranges::count(names, name_) > 0) {
        throw options_.error(
            fmt::format("an earlier method is also called \"{}\". Give each its own \"name\".", name_));
    }
    std::vector<Options> sources = starts();
    sources.push_back(options_["prior"]);
    for (const Options& start : sources) {
        if (!start.isText() || std::ranges::count(names, start.text()) > 0) continue;
        throw start.error(
            fmt::format("no earlier method is called \"{}\". {}", start.text(), suggest(start.text(), names)));
    }
    if (options_["fit"].given()) fit_ = options_["fit"].text();
    if (fit_ != "data" && experiment.measurements.references.empty())
        throw options_["fit"].error("needs data.reference.");
}

std::vector<Options> Method::starts() const {
    return options_["start"].given() ? options_["start"].items() : std::vector{Options()};
}

bool Method::startsFrom(const std::string& name) const {
    return std::ranges::any_of(starts(), [&](const Options& start) { return start.isText() && start.text() == name; });
}

Method::Start Method::startAt(const Options& start, const std::vector<MethodResult>* earlier) const {
    const Layout& layout = experiment_->model->parameters();
    Start result{withValues(layout, layout.start(), start), layout.start(), start.isText()};
    if (start.isText() && earlier != nullptr) {
        const MethodResult& source = soundResult(*earlier, start, "start");
        result = {source.state.parameters, source.background, true};
    }
    if (const Options prior = options_["prior"]; prior.given()) {
        result.prior = prior.isText() && earlier != nullptr ? soundResult(*earlier, prior, "prior").state.parameters
                                                            : withValues(layout, result.background, prior);
    }
    return result;
}

Comparison Method::compare(const std::vector<Index>& channels, const Dataset& data, const Start& start,
                           Account& account, Effort effort) const {
    const ForwardModel& model = *experiment_->model;
    Comparison::Inputs inputs{.model = model.channels(),
                              .channels = channels,
                              .data = data,
                              .use = options_["use"].given() ? options_["use"] : experiment_->options["use"],
                              .change = experiment_->options["change"]};
    if (fit_ != "change") return {*registry_, inputs};

    const std::vector<Dataset>& references = inputs.references = experiment_->measurements.references;
    std::vector<ComplexVector>& predicted = inputs.backgrounds;
    for (const Vector& state : referenceStates(model, start.background, references.size(), experiment_->options)) {
        const auto filler = static_cast<double>(predicted.size() + 1);
        predicted.push_back(effort == Effort::Solve ? account.solveShared(state)->data
                                                    : ComplexVector::Constant(model.channels().size(), filler));
    }
    if (effort == Effort::Solve && references.size() > 1) {
        checkOrder((predicted[1] - predicted[0])(channels), references[0], references[1]);
    } else if (effort == Effort::Solve && !inputs.change.given()) {
        checkBackground(predicted[0](channels), references[0]);
    }
    return {*registry_, inputs};
}

void Method::wire(const Start& start, Prepared& wiring, Effort effort) const {
    Account& account = wiring.account;
    const ForwardModel& model = *experiment_->model;
    const Measurements& measured = fit_ == "reference" ? experiment_->wholeReference : experiment_->measurements;
    Unknowns unknowns(*registry_, options_, model.parameters(), start.background, start.parameters);
    Comparison comparison = compare(measured.channels, measured.data, start, account, effort);
    if (const Options choice = options_["noise_model"]; choice.given()) {
        const auto noise = registry_->create<NoiseModel>(choice, {*registry_, model, unknowns.parameterLayout()});
        if (effort == Effort::Solve)
            comparison.adopt(*noise, *registry_, account, unknowns.parameters(unknowns.start()));
    }
    wiring.problem = std::make_unique<FittedProblem>(*registry_, options_, account, std::move(unknowns),
                                                     std::move(comparison), start.prior, start.fromMethod);
    wiring.algorithm = registry_->create<Algorithm>(options_["algorithm"], {*registry_, *wiring.problem});
    for (const Options& diagnostic : experiment_->diagnostics.items())
        wiring.diagnostics.push_back(
            registry_->create<Diagnostic>(diagnostic, {*registry_, model, wiring.problem.get()}));
}

double Method::check() const {
    double bytes = 0;
    for (const Options& start : starts()) {
        Prepared wiring(*experiment_, nullptr);
        wire(startAt(start, nullptr), wiring, Effort::Check);
        bytes = sizeof(double) * static_cast<double>(wiring.problem->dataCount() * wiring.problem->unknowns().size());
    }
    return bytes;
}

void Method::describe(const Prepared& wiring, MethodResult& result) const {
    const Outcome& outcome = wiring.outcome;
    const FittedProblem& problem = *wiring.problem;
    const Iterate& best = outcome.best;
    if (outcome.covarianceFactor.size() > 0) {
        result.covarianceFactor = problem.mapping().derivative(best.unknowns) * outcome.covarianceFactor;
    }
    const std::optional<Vector>& truth = experiment_->trueParameters;
    result.state = describeState(*experiment_->model, problem.mapping().parameterLayout(),
                                 {best.parameters, *best.solution, result.covarianceFactor}, truth ? &*truth : nullptr);
    for (const auto& diagnostic : wiring.diagnostics) {
        try {
            Guard{*diagnostic}([&] { diagnostic->examine(best, outcome.weight.value_or(0), result.state); });
        } catch (...) {
            logWarning(fmt::format("a diagnostic of \"{}\" failed: {}", name_, currentFailure()));
        }
    }
    if (!experiment_->truth || fit_ == "reference") return;
    for (const std::string& name : registry_->defaults(Metric::kind)) {
        const auto metric = registry_->createNamed<Metric>(name);
        const Quantities scores = Guard(*metric)([&] { return metric->score(result.state, *experiment_->truth); });
        result.metrics.insert(result.metrics.end(), scores.begin(), scores.end());
    }
}

std::uint64_t Method::checkpointKey(const Start& start) const {
    Json options = options_.written();
    options["algorithm"].erase("iterations");
    std::uint64_t key = fingerprint(jsonText(options));
    for (const Vector* values : {&start.parameters, &start.background, &start.prior})
        key = fingerprint(bytesOf(*values), key);
    return key;
}

void Method::runFrom(const Start& start, Prepared& wiring, const Observer& observer, Checkpoint& checkpoint,
                     MethodResult& result) const {
    wire(start, wiring, Effort::Solve);
    Account& account = wiring.account;
    FittedProblem& problem = *wiring.problem;
    Recorder recorder(result, observer, account,
                      {checkpoint, checkpointKey(start), jsonText(options_["algorithm"].written())});
    Outcome& outcome = wiring.outcome = recorder.run(*wiring.algorithm, problem);
    result.work = account.work();
    const Iterate& best = outcome.best;

    describe(wiring, result);
    result.chi2 = best.chi2;
    result.weight = problem.regularized() ? outcome.weight : std::nullopt;
    result.fitsChange = fit_ == "change";
    result.background = fit_ == "reference" ? best.parameters : start.background;
    result.labels = problem.mapping().parameterLabels(best.unknowns, outcome.labels);
    result.objects = std::move(outcome.objects);
    result.details = outcome.details;
    const Whitening& noise = problem.comparison().whitening();
    std::ranges::copy(noise.details, std::back_inserter(result.details));
    std::ranges::copy(noise.plots, std::back_inserter(result.state.plots));
    std::ranges::move(outcome.maps, std::back_inserter(result.state.maps));
    // Results show the rows that all methods share, though a calibration may have used more.
    const Measurements& shared = experiment_->measurements;
    result.predicted = best.solution->data(shared.channels);
    result.fit = problem.comparison().fit(best.solution->data);
    if (fit_ == "reference") result.fit = inRowsOf(result.fit, experiment_->wholeReference.channels, shared.channels);
    result.status = outcome.status;
    result.reason = std::move(outcome.reason);
}

MethodResult Method::run(const std::vector<MethodResult>& earlier, const Observer& observer, Checkpoint& checkpoint,
                         std::unique_ptr<Prepared>* kept) {
    const auto jacobians = std::move(jacobians_);
    const bool shares = jacobians.use_count() > 1 || !jacobians->empty() || kept != nullptr;
    const auto misfitOf = [](const MethodResult& attempt) {
        return attempt.status == Status::Failed ? std::numeric_limits<double>::infinity() : attempt.chi2;
    };
    MethodResult best;
    Work total;
    for (const Options& start : starts()) {
        auto wiring = std::make_unique<Prepared>(*experiment_, shares ? jacobians : nullptr);
        MethodResult attempt{name_, options_["algorithm"]["type"].text()};
        try {
            runFrom(startAt(start, &earlier), *wiring, observer, checkpoint, attempt);
        } catch (...) {
            attempt.reason = currentFailure();
            attempt.work = wiring->account.work();
        }
        total += attempt.work;
        if (!best.name.empty() && !(misfitOf(attempt) < misfitOf(best))) continue;
        best = std::move(attempt);
        if (kept != nullptr) *kept = std::move(wiring);
    }
    best.work = total;
    return best;
}

std::vector<Method> methodsOf(const Registry& registry, const Options& pipeline, const Experiment& experiment) {
    std::vector<Method> methods;
    for (const Options& method : pipeline["methods"].items()) {
        Method next(registry, experiment, method, methods);
        methods.push_back(std::move(next));
    }
    return methods;
}

} // namespace lenz
