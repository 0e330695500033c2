#include <lenz/runner/pipeline.hpp>

#include "../files/reading.hpp"
#include "../folder/staged_folder.hpp"
#include "method.hpp"
#include "plausibility.hpp"
#include "quality.hpp"
#include "simulation.hpp"
#include "writers.hpp"

#include <lenz/diagnostic.hpp>
#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>

namespace lenz {
namespace {

/// Checks every method, and gives the bytes that the largest needs: its Jacobian and its copies.
double checkAll(const std::vector<Method>& methods) {
    double largest = 0;
    for (const Method& method : methods) largest = std::max(largest, method.check());
    return (methods.size() > 1 ? 4 : 3) * largest;
}

bool unfinished(const Results& results) {
    return !results.methods.empty() && (results.methods.size() < results.pipeline["methods"].items().size() ||
                                        std::ranges::count(results.methods, Status::Limit, &MethodResult::status) > 0);
}

void setFrames(Results& results, const Dataset& data, const std::vector<Dataset>& references) {
    results.data = data;
    if (!references.empty()) results.reference = references[0];
    if (references.size() > 1) results.highReference = references[1];
}

} // namespace

Pipeline Pipeline::fromFile(const Registry& registry, const std::filesystem::path& file,
                            const std::vector<std::string>& settings) {
    return {registry, registry.parseFile(file, declaration(), settings), file.stem().string()};
}

Pipeline Pipeline::fromText(const Registry& registry, const std::string& json,
                            const std::vector<std::string>& settings) {
    return {registry, registry.parse(json, declaration(), settings), "pipeline"};
}

Pipeline::Pipeline(const Registry& registry, Options options, std::string title)
    : registry_(&registry), options_(std::move(options)),
      title_(options_["title"].given() ? options_["title"].text() : std::move(title)) {}

Pipeline Pipeline::with(const std::vector<std::string>& settings, const std::string& place) const {
    Pipeline result(*registry_, options_.with(settings, declaration(), place), title_);
    result.inMemory_ = inMemory_;
    return result;
}

Pipeline Pipeline::withData(Dataset data, std::vector<Dataset> references) const {
    if (references.size() > 2) throw InputError("data can have two references at most: a low and a high frame.");
    Pipeline result = *this;
    result.inMemory_ = std::move(references);
    result.inMemory_.insert(result.inMemory_.begin(), std::move(data));
    for (Dataset& dataset : result.inMemory_) {
        if (dataset.source.empty()) dataset.source = "the data in memory";
        if (const std::string flaw = flawIn(dataset); !flaw.empty())
            throw InputError(fmt::format("{}: there are {}.", dataset.source, flaw));
    }
    return result;
}

std::optional<Dataset> Pipeline::measurements() const {
    if (!inMemory_.empty()) return inMemory_.front();
    const Options data = options_["data"];
    if (!data["file"].given()) return std::nullopt;
    return readAs(*registry_, data["file"], data);
}

Results Pipeline::emptyResults() const {
    Results results{.title = title_, .pipeline = options_, .inputs = options_.inputs()};
    for (const char* name : {"file", "reference", "high_reference"}) {
        const Options source = options_["data"][name];
        if (source.isText() && is_directory(source.path())) results.inputs.push_back(source.path());
    }
    return results;
}

Results Pipeline::resultsOf(const Experiment& experiment) const {
    Results results = emptyResults();
    setFrames(results, experiment.measurements.data, experiment.measurements.references);
    results.truth = experiment.truth;
    Account auditor(*experiment.model, experiment.solutions, nullptr);
    results.quality = assessQuality(*registry_, experiment, &auditor);
    return results;
}

Workload Pipeline::check() const {
    if (options_["methods"].items().empty() && !options_["data"]["file"].given() && inMemory_.empty()) {
        const auto [model, truth] = forwardModel();
        return {model->channels().size(), truth.size(), 0, memoryOf(*model)};
    }
    const Experiment experiment = prepareExperiment(*registry_, options_, inMemory_, Effort::Check);
    const std::vector<Method> methods = methodsOf(*registry_, options_, experiment);
    return {experiment.measurements.data.channels.size(), experiment.model->parameters().size(), std::ssize(methods),
            memoryOf(*experiment.model) + checkAll(methods), assessQuality(*registry_, experiment, nullptr)};
}

std::pair<std::shared_ptr<const ForwardModel>, Vector> Pipeline::forwardModel() const {
    const Simulation simulation(*registry_, options_, nullptr);
    return {simulation.model(), simulation.truth()};
}

Results Pipeline::simulate() const {
    const Options data = options_["data"];
    const std::optional<Dataset> channels = measurements();
    const Simulation simulation(*registry_, options_, channels ? &*channels : nullptr);
    const ForwardModel& model = *simulation.model();
    std::vector<std::shared_ptr<const Diagnostic>> diagnostics;
    for (const Options& diagnostic : options_["output"]["diagnostics"].items())
        diagnostics.push_back(registry_->create<Diagnostic>(diagnostic, {*registry_, model, nullptr}));
    const auto solution = simulation.solve();

    Results results = emptyResults();
    const Frames frames = simulation.frames(solution->data, data["noise"], Effort::Solve);
    setFrames(results, frames.data, frames.references);
    results.truth = describeState(model, model.parameters(), {simulation.truth(), *solution, {}}, nullptr);
    const Iterate truth{.parameters = simulation.truth(), .solution = solution};
    for (const auto& diagnostic : diagnostics)
        Guard{*diagnostic}([&] { diagnostic->examine(truth, 0, *results.truth); });
    if (const auto* source = dynamic_cast<const HasFields*>(&model))
        results.fields = Guard(model)([&] { return source->fields(*solution); });
    results.warnings = takeWarnings();
    return results;
}

Results Pipeline::run(const Observer& observer) const {
    if (options_["methods"].items().empty()) throw options_["methods"].error("must list a method to run.");
    const Experiment experiment = prepareExperiment(*registry_, options_, inMemory_, Effort::Solve);
    std::vector<Method> methods = methodsOf(*registry_, options_, experiment);
    logDetail(fmt::format("the methods need up to {:.0f} MB", checkAll(methods) / 1e6));

    Checkpoint checkpoint(observer.checkpoints, fingerprintOf(experiment, options_), observer.resume);
    Results results = resultsOf(experiment);
    for (Method& method : methods) {
        results.methods.push_back(method.run(results.methods, observer, checkpoint));
        if (observer.cancel != nullptr && *observer.cancel) break;
    }
    if (unfinished(results)) checkpoint.save();
    for (std::size_t i = 0; i < results.methods.size(); ++i) {
        const MethodResult& result = results.methods[i];
        const bool robust = options_["methods"].items()[i]["loss"].given();
        const auto continues = [&](const Method& method) { return method.startsFrom(result.name); };
        if (std::ranges::none_of(methods, continues)) checkFit(result, results.data.errors.size() > 0, robust);
    }
    results.warnings = takeWarnings();
    return results;
}

void Pipeline::checkDestination(const std::filesystem::path& folder) const {
    std::filesystem::path existing = std::filesystem::absolute(folder);
    while (!exists(existing)) existing = existing.parent_path();
    if (!is_directory(existing) || access(existing.c_str(), W_OK) != 0) {
        throw InputError(existing.string() + ": results need a folder that can be written to.");
    }
    StagedFolder::recover(folder);
    const std::vector<std::filesystem::path> inputs = options_.inputs();
    for (const OwnFile& file : ownFiles(folder)) {
        for (const std::filesystem::path& input : inputs) {
            if (!equivalent(folder / file.name, input)) continue;
            throw InputError(input.string() + ": this input would be replaced by the results. Choose another folder.");
        }
    }
}

std::vector<std::filesystem::path> Pipeline::write(const Results& results, const std::filesystem::path& folder) const {
    checkDestination(folder);
    const auto failed = [](const MethodResult& method) { return method.status == Status::Failed; };
    if (!results.methods.empty() && std::ranges::all_of(results.methods, failed) && !ownFiles(folder).empty()) {
        return {};
    }
    StagedFolder staged(folder);
    for (const auto& writer : writersOf(*registry_, options_)) Guard{*writer}([&] { writer->write(results, staged); });
    std::vector<std::filesystem::path> files = staged.commit();
    if (!unfinished(results) && std::ranges::none_of(results.methods, failed)) Checkpoint::discard(folder);
    return files;
}

void setThreads(int count) { omp_set_num_threads(count); }

} // namespace lenz
