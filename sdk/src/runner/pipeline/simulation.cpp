#include "simulation.hpp"

#include "../checked.hpp"
#include "../fit/unknowns.hpp"

#include <lenz/log.hpp>
#include <lenz/memory.hpp>
#include <lenz/transform.hpp>

#include <fmt/core.h>

#include <random>

namespace lenz {
namespace {

std::shared_ptr<const Mesh> makeMesh(const Registry& registry, const Options& source, const MeshContext& context,
                                     const MeshRequest& request) {
    if (!source.given()) throw source.error("is required: the model needs a mesh.");
    auto mesh = std::make_shared<const Mesh>(checked::mesh(*registry.create<MeshSource>(source, context), request));
    logInfo(fmt::format("{}: {} nodes, {} cells", context.simulation ? "simulation mesh" : "mesh", mesh->nodeCount(),
                        mesh->cellCount()));
    return mesh;
}

Options firstGiven(const Options& first, const Options& second) { return first.given() ? first : second; }

void checkModel(const ForwardModel& model, const Options& options) {
    checked::declarations(model);
    if (memoryOf(model) <= usableMemory()) return;
    throw options.error(fmt::format("a solve needs about {:.3g} GB of memory, and there are {:.3g} GB. Use a coarser "
                                    "mesh or a lower order.",
                                    memoryOf(model) / 1e9, usableMemory() / 1e9));
}

} // namespace

double memoryOf(const ForwardModel& model) {
    const auto* estimate = dynamic_cast<const HasMemoryEstimate*>(&model);
    return estimate != nullptr ? Guard(model)([&] { return estimate->memory(); }) : 0;
}

std::shared_ptr<const ForwardModel> makeModel(const Registry& registry, const Options& pipeline, const Dataset* data) {
    bool meshUsed = pipeline["data"]["model"].given();
    const auto mesh = [&](const MeshRequest& request) {
        meshUsed = true;
        return makeMesh(registry, pipeline["mesh"], {}, request);
    };
    auto model = registry.create<ForwardModel>(pipeline["model"], {registry, data, mesh, [] { return Options(); }});
    if (pipeline["mesh"].given() && !meshUsed) throw pipeline["mesh"].error("the model uses no mesh.");
    checkModel(*model, pipeline["model"]);
    return model;
}

std::vector<Vector> referenceStates(const ForwardModel& model, const Vector& background, std::size_t count,
                                    const Options& data) {
    if (count < 2) return {background};
    const auto* calibrated = dynamic_cast<const HasHighState*>(&model);
    if (calibrated == nullptr) throw data["high_reference"].error("the model has no high state to compare it with.");
    return {background, Guard(model)([&] { return calibrated->highState(); })};
}

State describeState(const ForwardModel& model, const Layout& layout, const Estimate& estimate, const Vector* truth) {
    State state{.layout = layout, .parameters = estimate.parameters};
    const Guard guard(model);
    if (const auto* source = dynamic_cast<const HasDerived*>(&model))
        state.derived = guard([&] { return source->derived(estimate); });
    if (const auto* source = dynamic_cast<const HasPlots*>(&model))
        state.plots = guard([&] { return source->plots(estimate, truth); });
    for (const Plot& plot : state.plots) {
        for (const Series& series : plot.series)
            guard.expect("ordinates in the plot " + plot.name, std::ssize(series.y), std::ssize(series.x));
    }
    return state;
}

Dataset datasetOf(const ForwardModel& model, const ComplexVector& values, std::string source) {
    return {.source = std::move(source), .channels = model.channels(), .values = values};
}

Simulation::Simulation(const Registry& registry, const Options& pipeline, const Dataset* channels)
    : registry_(registry), channels_(channels), pipeline_(pipeline),
      modelOptions_(firstGiven(pipeline["data"]["model"], pipeline["model"])) {
    const Options inclusions = pipeline["truth"]["inclusions"];
    const Options source = firstGiven(pipeline["data"]["mesh"], pipeline["mesh"]);
    bool inclusionsUsed = false;
    const auto mesh = [&](const MeshRequest& request) {
        return mesh_ = makeMesh(registry, source, {.simulation = true, .inclusions = inclusions}, request);
    };
    const auto takeInclusions = [&] {
        inclusionsUsed = true;
        return Options(inclusions);
    };
    model_ = registry.create<ForwardModel>(modelOptions_, {registry, channels, mesh, takeInclusions});
    if (source.given() && !mesh_) throw source.error("the model uses no mesh.");
    if (inclusions.given() && !inclusionsUsed)
        throw inclusions.error("the model takes no inclusions; give \"values\".");
    checkModel(*model_, modelOptions_);
    truth_ = withValues(model_->parameters(), model_->parameters().start(), pipeline["truth"]["values"]);
}

std::shared_ptr<const Solution> Simulation::solve() const {
    try {
        return checked::solve(*model_, truth_);
    } catch (const Infeasible& cause) {
        throw firstGiven(pipeline_["truth"], modelOptions_).error(cause.what());
    }
}

Frames Simulation::frames(const ComplexVector& values, const Options& noise, Effort effort) const {
    const Options data = pipeline_["data"];
    const auto wanted = [&](const char* name) {
        return data[name].given() && !data[name].isText() && data[name].boolean();
    };
    Frames frames{datasetOf(*model_, values, "the simulated data")};
    addNoise(frames.data, noise, 0);
    if (!wanted("reference")) {
        if (wanted("high_reference")) throw data["high_reference"].error("needs \"reference\", the low frame, too.");
        return frames;
    }
    const auto mesh = [&](const MeshRequest&) { return mesh_; };
    const auto plain =
        effort == Effort::Check
            ? model_
            : registry_.create<ForwardModel>(modelOptions_, {registry_, channels_, mesh, [] { return Options(); }});
    unsigned stream = 0;
    for (const Vector& state :
         referenceStates(*plain, plain->parameters().start(), wanted("high_reference") ? 2 : 1, data)) {
        ++stream;
        const ComplexVector exact =
            effort == Effort::Solve ? checked::solve(*plain, state)->data : ComplexVector(stream * values);
        frames.references.push_back(
            datasetOf(*plain, exact, stream == 1 ? "the simulated reference" : "the simulated high reference"));
        addNoise(frames.references.back(), noise, stream);
    }
    return frames;
}

void Simulation::addNoise(Dataset& data, const Options& level, unsigned stream) const {
    if (!level.given()) return;
    const ComplexVector deviation = deviations(data.values, level);
    if (deviation.isZero(0)) return;
    std::seed_seq seed{static_cast<unsigned>(pipeline_["data"]["seed"].integer()), stream};
    std::mt19937_64 random(seed);
    std::normal_distribution<double> normal;
    for (Index i = 0; i < deviation.size(); ++i) {
        data.values(i) += deviation[i].real() * normal(random);
        if (data.channels.complex) data.values(i) += Complex(0, deviation[i].imag() * normal(random));
    }
    data.errors = deviation;
}

} // namespace lenz
