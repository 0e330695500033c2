#include "ledger.hpp"
#include "method.hpp"

#include "../runner/checked.hpp"
#include "../runner/pipeline/writers.hpp"

#include <lenz/writer.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace conformance {
namespace {

void append(Checks& checks, const Checks& more) { checks.insert(checks.end(), more.begin(), more.end()); }

struct MemoryFolder final : Folder {
    void write(const std::filesystem::path& name, std::string_view content) override { files[name] = content; }

    std::map<std::filesystem::path, std::string> files;
};

void checkWriter(Checks& checks, const Writer& writer, const Results& results) {
    Ledger(checks, Guard(writer).name()).check("files", [&] {
        MemoryFolder first;
        MemoryFolder second;
        writer.write(results, first);
        writer.write(results, second);
        if (first.files != second.files) return Finding{false, "the same results gave other files the second time"};
        return Finding{true, fmt::format("{}, the same each time", first.files.size())};
    });
}

Options methodNamed(const Pipeline& pipeline, const std::string& name) {
    const std::vector<Options> methods = pipeline.options()["methods"].items();
    return *std::ranges::find(methods, name, [](const Options& method) {
        return (method["name"].given() ? method["name"] : method["algorithm"]["type"]).text();
    });
}

/// Makes the model as a run would, and checks the reader and the mesh on the way. Null if the reader fails.
std::shared_ptr<const ForwardModel> checkInputs(Checks& checks, const Pipeline& pipeline) {
    const Registry& registry = pipeline.registry();
    const Options& options = pipeline.options();
    const Options data = options["data"];
    if (data["file"].given())
        append(checks, verifyReader(*readerFor(registry, data["file"], data["format"]), data["file"].path()));
    if (failures(checks) > 0) return nullptr;
    std::optional<Dataset> measured = pipeline.measurements();
    if (!measured && data["model"].given()) measured = pipeline.simulate().data;

    const auto mesh = [&](const MeshRequest& request) {
        if (!options["mesh"].given()) throw options["mesh"].error("is required: the model needs a mesh.");
        const auto source = registry.create<MeshSource>(options["mesh"]);
        append(checks,
               verifyMesh(*source, *registry.create<MeshSource>(options["mesh"], {.simulation = true}), request));
        return std::make_shared<const Mesh>(checked::mesh(*source, request));
    };
    return registry.create<ForwardModel>(options["model"],
                                         {registry, measured ? &*measured : nullptr, mesh, [] { return Options(); }});
}

} // namespace
} // namespace conformance

Checks verifyMethods(const Pipeline& pipeline) {
    using namespace conformance;
    Checks checks;
    Observer observer;
    observer.intercept = [&](const std::string& name, const Algorithm& algorithm, const Problem& problem, Monitor&) {
        return checkMethod(checks, name, methodNamed(pipeline, name), algorithm, problem);
    };
    const Results results = pipeline.run(observer);
    for (const MethodResult& method : results.methods) {
        if (method.status != Status::Failed) continue;
        checks.push_back({fmt::format("the method \"{}\"", method.name), "run", Check::Verdict::Failed, method.reason});
    }

    for (const auto& writer : writersOf(pipeline.registry(), pipeline.options())) checkWriter(checks, *writer, results);
    return checks;
}

Checks verify(const Pipeline& pipeline) {
    using namespace conformance;
    Checks checks;
    if (const auto model = checkInputs(checks, pipeline); model && failures(checks) == 0)
        append(checks, verifyModel(*model, model->parameters().start()));
    if (pipeline.options()["methods"].items().empty()) return checks;
    if (failures(checks) > 0) {
        Ledger(checks, "the methods").skip("all", "they would only repeat the failures above");
    } else {
        append(checks, verifyMethods(pipeline));
    }
    return checks;
}

} // namespace lenz
