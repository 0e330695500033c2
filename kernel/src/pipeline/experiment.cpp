#include "experiment.hpp"

#include "simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

struct Frames {
    Dataset data;
    std::optional<Dataset> reference;
};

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
    for (const char* name : {"file", "frame", "reference_frame"}) onlyFor("file", data[name]);
    onlyFor("simulate", data["noise"]);
    if (data["reference"].given()) {
        if (data["reference"].isText()) {
            onlyFor("file", data["reference"]);
        } else if (data["reference"].boolean() && type != "simulate") {
            throw data["reference"].error("must name a file, since the data are not simulated.");
        }
    }
    return type;
}

Frames readFrames(const Registry& registry, const Options& data) {
    Frames frames{selectFrame(readDataset(registry, data["file"], data["format"]), data["frame"]), std::nullopt};
    if (data["reference"].isText() || data["reference_frame"].given()) {
        const Options file = data[data["reference"].isText() ? "reference" : "file"];
        frames.reference = selectFrame(readDataset(registry, file, data["format"]), data["reference_frame"]);
    }
    return frames;
}

Frames simulateFrames(const Simulation& simulation, const ComplexVector& values, const Options& data, Effort effort) {
    const Options noise = data[data["noise"].given() ? "noise" : "error"];
    Frames frames{datasetOf(*simulation.model(), values, "the simulated data"), std::nullopt};
    simulation.addNoise(frames.data, noise, 0);
    if (data["reference"].given() && data["reference"].boolean()) {
        frames.reference =
            datasetOf(*simulation.model(), effort == Effort::Solve ? simulation.solveBackground() : values,
                      "the simulated reference");
        simulation.addNoise(*frames.reference, noise, 1);
    }
    return frames;
}

Frames targetFrames(const ForwardModel& model, const Options& data, Effort effort) {
    const auto* design = dynamic_cast<const HasTarget*>(&model);
    if (design == nullptr) throw data["type"].error("the model is no design problem, and has no target.");
    const ComplexVector ones = ComplexVector::Ones(model.channels().size());
    return {datasetOf(model, effort == Effort::Solve ? design->target() : ones, "the target"), std::nullopt};
}

bool samePlainBlocks(const Layout& a, const Layout& b) {
    return std::ranges::equal(a.blocks(), b.blocks(), [](const Block& first, const Block& second) {
        return !first.field && first.name == second.name && first.size() == second.size();
    });
}

} // namespace

Experiment prepareExperiment(const Registry& registry, const Options& pipeline, Effort effort) {
    const Options data = pipeline["data"];
    const std::string source = sourceOf(pipeline);
    Experiment experiment{.options = data, .diagnostics = pipeline["output"]["diagnostics"]};
    Frames frames = source == "file" ? readFrames(registry, data) : Frames();

    if (source == "simulate" || pipeline["truth"].given()) {
        const Simulation simulation(registry, pipeline, source == "file" ? &frames.data : nullptr);
        const ForwardModel& model = *simulation.model();
        ComplexVector values = ComplexVector::Ones(model.channels().size());
        if (effort == Effort::Solve) {
            const auto solution = simulation.solve();
            experiment.truth = describeState(model, model.parameters(), {simulation.truth(), *solution, {}}, nullptr);
            values = solution->data;
        }
        if (source == "simulate") frames = simulateFrames(simulation, values, data, effort);
    }

    experiment.model = makeModel(registry, pipeline, source == "target" ? nullptr : &frames.data);
    if (source == "target") frames = targetFrames(*experiment.model, data, effort);
    if (experiment.truth && samePlainBlocks(experiment.truth->layout, experiment.model->parameters())) {
        experiment.trueParameters = experiment.truth->parameters;
    }

    const auto setErrors = [&](Dataset& frame) {
        if (data["error"].given()) frame.errors = deviations(frame.values, data["error"]);
    };
    Measurements& matched = experiment.measurements = match(*experiment.model, frames.data, frames.reference);
    setErrors(matched.data);
    if (matched.reference && frames.reference) {
        experiment.wholeReference = matchReference(*experiment.model, *frames.reference);
        setErrors(*matched.reference);
        setErrors(experiment.wholeReference.data);
    }
    return experiment;
}

} // namespace lenz
