#include "simulation.hpp"

#include "../fit/fitted_problem.hpp"
#include "../fit/measurements.hpp"

#include <lenz/log.hpp>
#include <lenz/memory.hpp>

#include <fmt/core.h>

#include <random>

namespace lenz {
namespace {

std::shared_ptr<const Mesh> makeMesh(const Registry& registry, const Options& source, const MeshContext& context,
                                     const MeshRequest& request) {
    if (!source.given()) throw source.error("is required: the model needs a mesh.");
    auto mesh = std::make_shared<const Mesh>(registry.create<MeshSource>(source, context)->mesh(request));
    logInfo(fmt::format("{}: {} nodes, {} cells", context.simulation ? "simulation mesh" : "mesh", mesh->nodeCount(),
                        mesh->cellCount()));
    return mesh;
}

Options firstGiven(const Options& first, const Options& second) { return first.given() ? first : second; }

void checkMemory(const ForwardModel& model, const Options& options) {
    if (memoryOf(model) <= usableMemory()) return;
    throw options.error(fmt::format("a solve needs about {:.3g} GB of memory, and there are {:.3g} GB. Use a coarser "
                                    "mesh or a lower order.",
                                    memoryOf(model) / 1e9, usableMemory() / 1e9));
}

} // namespace

double memoryOf(const ForwardModel& model) {
    const auto* estimate = dynamic_cast<const HasMemoryEstimate*>(&model);
    return estimate != nullptr ? estimate->memory() : 0;
}

std::shared_ptr<const ForwardModel> makeModel(const Registry& registry, const Options& pipeline, const Dataset* data) {
    bool meshUsed = pipeline["data"]["model"].given();
    const auto mesh = [&](const MeshRequest& request) {
        meshUsed = true;
        return makeMesh(registry, pipeline["mesh"], {}, request);
    };
    auto model = registry.create<ForwardModel>(pipeline["model"], {registry, data, mesh, [] { return Options(); }});
    if (pipeline["mesh"].given() && !meshUsed) throw pipeline["mesh"].error("the model uses no mesh.");
    checkMemory(*model, pipeline["model"]);
    return model;
}

State describeState(const ForwardModel& model, const Layout& layout, const Estimate& estimate, const Vector* truth) {
    State state{.layout = layout, .parameters = estimate.parameters};
    if (const auto* source = dynamic_cast<const HasDerived*>(&model)) state.derived = source->derived(estimate);
    if (const auto* source = dynamic_cast<const HasPlots*>(&model)) state.plots = source->plots(estimate, truth);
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
    checkMemory(*model_, modelOptions_);
    truth_ = withValues(model_->parameters(), model_->parameters().start(), pipeline["truth"]["values"]);
}

std::shared_ptr<const Solution> Simulation::solve() const {
    try {
        return solveChecked(*model_, truth_);
    } catch (const Infeasible& cause) {
        throw firstGiven(pipeline_["truth"], modelOptions_).error(cause.what());
    }
}

ComplexVector Simulation::solveBackground() const {
    const auto mesh = [&](const MeshRequest&) { return mesh_; };
    const auto plain =
        registry_.create<ForwardModel>(modelOptions_, {registry_, channels_, mesh, [] { return Options(); }});
    return solveChecked(*plain, plain->parameters().start())->data;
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
