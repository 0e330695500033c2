#include "support/harness.hpp"

#include <lenz/sdk/testing.hpp>
#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

#include <set>

namespace lenz::test {
namespace {

using Names = std::set<std::string>;

Json commented(const std::string& file) { return Json::parse(readText(sourcePath(file)), nullptr, true, true); }

Names typesOf(const std::string& kind) {
    Names names;
    for (const Registry::Entry& entry : registry().entries()) {
        if (entry.kind == kind) names.insert(entry.name);
    }
    return names;
}

void addTypesIn(const Json& value, Names& names) {
    if (value.contains("type")) names.insert(value["type"].get<std::string>());
    for (const Json& part : value.is_structured() ? value : Json::array()) addTypesIn(part, names);
}

/// A model's small problem, without its methods, and with further settings.
Pipeline smallProblem(const std::string& model, const Settings& more) {
    const Json problem = commented("tests/support/small_problems.json").at(model);
    Settings settings = problem.at("settings");
    settings.insert(settings.end(), {"methods=[]", "output={\"writers\": [\"json\"]}"});
    settings.insert(settings.end(), more.begin(), more.end());
    return config(problem.at("config"), settings);
}

/// A method for each type that can take a method's place and that is not yet `covered`, at its defaults.
Json methodsForTheRest(const Names& covered) {
    Json methods = Json::array();
    for (const auto& [kind, key] : {std::pair<std::string, std::string>{"algorithm", "algorithm"},
                                    {"regularizer", "regularizer"},
                                    {"sensitivity", "sensitivity"},
                                    {"parametrization", "parametrization"},
                                    {"loss", "loss"},
                                    {"noise-model", "noise_model"}}) {
        for (const std::string& type : typesOf(kind)) {
            if (covered.contains(type)) continue;
            Json method{{"name", type}};
            if (kind != "algorithm") method.update({{"algorithm", "gauss-newton"}, {"regularizer", "tikhonov"}});
            method[key] = type;
            methods.push_back(method);
        }
    }
    return methods;
}

TEST_CASE("every installed type passes lenz verify") {
    Names covered;
    const auto passes = [&](const Pipeline& study, Checks (*checks)(const Pipeline&)) {
        testing::expectPassed(checks(study));
        addTypesIn(study.options().json(), covered);
    };
    const Json problems = commented("tests/support/small_problems.json");
    for (const std::string& model : typesOf("model")) {
        CAPTURE(model);
        if (problems.at(model).contains("exempt")) {
            covered.insert(model);
        } else {
            passes(smallProblem(model, {}), verify);
        }
    }
    for (const Json& variant : commented("tests/plugins/conformance.json")) {
        CAPTURE(variant.dump());
        Settings settings = variant.value("settings", Settings());
        if (variant.contains("methods")) settings.push_back("methods=" + variant["methods"].dump());
        passes(variant.contains("config") ? config(variant["config"], settings)
                                          : smallProblem(variant["model"], settings),
               variant.contains("methods") ? verifyMethods : verify);
    }
    const Scratch scratch;
    runPython("plugins/meshes/write_bars.py", {scratch / ""});
    passes(pipeline(R"({"lenz": 1, "mesh": "file", "model": {"type": "ert", "protocol": {"driven_electrodes": true},
                        "materials": {"left": {"conductivity": 2}, "right": {"conductivity": 0.5}}}})",
                    {"mesh.file=" + scratch / "3d-4.1-binary.msh"}),
           verify);

    INFO("A type that cannot work on the small tank at its defaults needs an entry in conformance.json.");
    passes(smallProblem("ert", {"methods=" + methodsForTheRest(covered).dump()}), verifyMethods);
    passes(smallProblem("ert", {R"(methods=[{"algorithm": "one-step", "regularizer": "tikhonov"}])",
                                "output.diagnostics=" + Json(typesOf("diagnostic")).dump(),
                                "output.writers=" + Json(typesOf("writer")).dump()}),
           verifyMethods);
    for (const Registry::Entry& entry : registry().entries()) {
        // Readers follow below, runs call all metrics and audits, and the other kinds have their own tests.
        if (!Names{"reader", "metric", "audit", "order", "exporter", "executor"}.contains(entry.kind))
            CHECK_MESSAGE(covered.contains(entry.name), "nothing verifies the ", entry.kind, " ", entry.name);
    }
}

TEST_CASE("every installed reader passes lenz verify") {
    const Scratch scratch;
    runPython("plugins/formats/write_matlab.py", {scratch / ""});
    const auto seed = [](const std::string& name) { return sourcePath("tests/fuzz/seeds/" + name).string(); };
    const std::map<std::string, std::string> samples{
        {"abmn", seed("abmn/log.csv")},
        {"act3", seed("act3/ACT1r.txt")},
        {"csv", scratch.write("sweep.csv", "frequency,re,im\n50,1,2\n60,,\n")},
        {"goe-mf", seed("goe-mf/pail.get")},
        {"loops", sourcePath("examples/cable-inspection/sound.csv")},
        {"manchester", seed("manchester/water.txt")},
        {"matlab", scratch / "kit4.mat"},
        {"npy", seed("npy/frames.npy")},
        {"ohm", sourcePath("examples/hillside/hillside.ohm")},
        {"protocol", seed("protocol/protocol.dat")},
        {"res2dinv", seed("res2dinv/dipoles.dat")},
        {"sciospec", seed("sciospec/frame_00001.eit")},
        {"sheffield", seed("sheffield/chest.RAW")},
        {"sting", seed("sting/line.stg")},
        {"syscal", seed("syscal/old.csv")}};
    for (const std::string& name : typesOf("reader")) {
        REQUIRE_MESSAGE(samples.contains(name), "the reader ", name, " needs a sample here");
        Json options = name == "loops" ? Json{{"area", 2e-5}} : Json::object();
        options["type"] = name;
        const Options choice = registry().parse(options.dump(), option::component("format", "", Reader::kind));
        testing::expectPassed(verifyReader(*registry().create<Reader>(choice), samples.at(name)));
    }
}

} // namespace
} // namespace lenz::test
