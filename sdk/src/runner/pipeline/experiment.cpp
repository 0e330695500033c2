#include "experiment.hpp"

#include "../files/reading.hpp"
#include "../fingerprint.hpp"
#include "../fit/frames.hpp"
#include "plausibility.hpp"

#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// "file", "simulate" or "target", after checking that no option contradicts it.
std::string sourceOf(const Options& pipeline) {
    const Options data = pipeline["data"];
    if (!data["type"].given() && !data["file"].given() && !pipeline["truth"].given()) {
        throw data.error("needs a \"file\", or else the pipeline needs a \"truth\" to simulate.");
    }
    const char* apparent = data["file"].given() ? "file" : "simulate";
    std::string type = data["type"].given() ? data["type"].text() : apparent;
    const auto onlyFor = [&](const char* owner, const Options& option) {
        if (type == owner || !option.given()) return;
        throw option.error(fmt::format("is for data of the type \"{}\", but these are \"{}\".", owner, type));
    };
    for (const char* name : {"file", "frame", "reference_frame", "high_reference_frame"}) onlyFor("file", data[name]);
    onlyFor("simulate", data["noise"]);
    for (const auto& [file, frame] : referenceOptions) {
        if (data[file].isText()) {
            onlyFor("file", data[file]);
        } else if (data[file].given() && data[file].boolean() && type != "simulate" && !data[frame].given()) {
            throw data[file].error(fmt::format(
                "is true, which simulates it, but the data are not simulated. Name its file, or give \"{}\".", frame));
        }
    }
    return type;
}

Frames readFrames(const Registry& registry, const Options& data) {
    const Dataset whole = readAs(registry, data["file"], data);
    const auto read = [&](const char* file, const char* frame) {
        if (!data[file].isText() || data[file].text() == data["file"].text()) return selectFrame(whole, data[frame]);
        return selectFrame(readAs(registry, data[file], data), data[frame]);
    };
    Frames frames{read("file", "frame")};
    for (const auto& [file, frame] : referenceOptions) {
        if (!data[file].isText() && !data[frame].given()) continue;
        if (file != referenceOptions[0].first && frames.references.empty())
            throw data[file].error("needs \"reference\", the low frame, too.");
        frames.references.push_back(read(file, frame));
    }
    return frames;
}

Frames framesInMemory(const std::vector<Dataset>& datasets, const Options& data) {
    Frames frames{selectFrame(datasets.front(), data["frame"])};
    for (std::size_t i = 1; i < datasets.size(); ++i)
        frames.references.push_back(selectFrame(datasets[i], data[referenceOptions[i - 1].second]));
    return frames;
}

Frames targetFrames(const ForwardModel& model, const Options& data, Effort effort) {
    const auto* design = dynamic_cast<const HasTarget*>(&model);
    if (design == nullptr) throw data["type"].error("the model is no design problem, and has no target.");
    const ComplexVector ones = ComplexVector::Ones(model.channels().size());
    const Guard guard(model);
    const ComplexVector target = effort == Effort::Solve ? guard([&] { return design->target(); }) : ones;
    guard.expect("target values", target.size(), ones.size());
    return {datasetOf(model, target, "the target")};
}

void checkMeasurements(const Measurements& matched, bool measured) {
    const std::vector<Dataset>& references = matched.references;
    if (references.size() > 1) checkCalibration(references[0], references[1]);
    if (!measured) return;
    checkErrorLevel(matched.data);
    if (!references.empty()) checkSameUnit(matched.data, references[0]);
}

bool samePlainBlocks(const Layout& a, const Layout& b) {
    return std::ranges::equal(a.blocks(), b.blocks(), [](const Block& first, const Block& second) {
        return !first.field && first.name == second.name && first.size() == second.size();
    });
}

} // namespace

Experiment prepareExperiment(const Registry& registry, const Options& pipeline, const std::vector<Dataset>& inMemory,
                             Effort effort) {
    const Options data = pipeline["data"];
    const std::string source = inMemory.empty() ? sourceOf(pipeline) : "file";
    Experiment experiment{
        .options = data, .diagnostics = pipeline["output"]["diagnostics"], .measured = source == "file"};
    Frames frames;
    if (source == "file") frames = inMemory.empty() ? readFrames(registry, data) : framesInMemory(inMemory, data);

    if (source == "simulate" || pipeline["truth"].given()) {
        const Simulation simulation(registry, pipeline, source == "file" ? &frames.data : nullptr);
        const ForwardModel& model = *simulation.model();
        ComplexVector values = ComplexVector::Ones(model.channels().size());
        if (effort == Effort::Solve) {
            const auto solution = simulation.solve();
            experiment.truth = describeState(model, model.parameters(), {simulation.truth(), *solution, {}}, nullptr);
            values = solution->data;
        }
        if (source == "simulate")
            frames = simulation.frames(values, data[data["noise"].given() ? "noise" : "error"], effort);
    }

    experiment.model = makeModel(registry, pipeline, source == "target" ? nullptr : &frames.data);
    if (source == "target") frames = targetFrames(*experiment.model, data, effort);
    if (experiment.truth && samePlainBlocks(experiment.truth->layout, experiment.model->parameters())) {
        experiment.trueParameters = experiment.truth->parameters;
    }

    const auto setErrors = [&](Dataset& frame) {
        if (data["error"].given()) frame.errors = deviations(frame.values, data["error"]);
    };
    Measurements& matched = experiment.measurements = match(*experiment.model, frames);
    setErrors(matched.data);
    for (Dataset& reference : matched.references) setErrors(reference);
    if (data["change"].given() && frames.references.empty())
        throw data["change"].error("needs a \"reference\" to compare the data with.");
    if (experiment.measured || effort == Effort::Solve) checkMeasurements(matched, experiment.measured);
    if (experiment.measured && experiment.truth)
        logInfo("the scores are against the pipeline's truth. If the data show something else, set truth=null.");
    if (!frames.references.empty()) {
        experiment.wholeReference = matchReference(*experiment.model, frames.references.front());
        setErrors(experiment.wholeReference.data);
    }
    return experiment;
}

std::uint64_t fingerprintOf(const Experiment& experiment, const Options& pipeline) {
    std::uint64_t hash = 0;
    for (const char* section : {"mesh", "model", "truth", "data"}) {
        hash = fingerprint(jsonText(pipeline[section].written()), hash);
    }
    for (const Block& block : experiment.model->parameters().blocks()) {
        if (block.field) hash = fingerprint(bytesOf(block.field->points), hash);
    }
    // The last digits of simulated data depend on the threads.
    if (!experiment.measured) return hash;
    for (const Dataset& reference : experiment.measurements.references)
        hash = fingerprint(bytesOf(reference.values), hash);
    const Dataset& data = experiment.measurements.data;
    return fingerprint(bytesOf(data.errors), fingerprint(bytesOf(data.values), hash));
}

} // namespace lenz
