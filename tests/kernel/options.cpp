#include "support/decay_model.hpp"

#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

Option sample() {
    return option::object("sample.json", "",
                          {option::number("length", "m", "How long.").positive(),
                           option::integer("count", "").between(1, 9).byDefault(3),
                           option::complex("impedance", "Ω", "").atLeast(0).oneOrList().optional(),
                           option::choice("side", "", {"inner", "outer"}).byDefault("inner"),
                           option::component("penalty", "", "regularizer").list().optional()});
}

std::string sampleError(const std::string& json) {
    return inputError([&] { std::ignore = registry().parse(json, sample()); });
}

TEST_CASE("defaults are filled in, and components take their long form") {
    const Options options = registry().parse(
        R"({"length": 2, /* a comment */ "impedance": [1, {"re": 2, "im": -3}], "penalty": ["noser"]})", sample());
    CHECK(options["count"].integer() == 3);
    CHECK(options["impedance"].items()[1].complex() == Complex(2, -3));
    CHECK(options["penalty"].json() == Json::parse(R"([{"type": "noser", "exponent": 0.5}])"));
}

TEST_CASE("an option's error gives the file, the path, the value and the rule") {
    CHECK(sampleError(R"({"length": -1})") == "sample.json: length: is -1, but must be a number above 0.");
    CHECK(sampleError(R"({"length": "2"})") == "sample.json: length: is \"2\", but must be a number above 0.");
    CHECK(sampleError(R"({"length": 1, "count": 2.5})") ==
          "sample.json: count: is 2.5, but must be a whole number from 1 to 9.");
    CHECK(sampleError("{}") == "sample.json: \"length\" is required: a number above 0. How long.");
    CHECK(sampleError(R"({"length": 1, "penalty": ["tv", {"type": "tv", "wieght": 1}]})") ==
          "sample.json: penalty[1]: unknown option \"wieght\" for \"tv\". Did you mean \"weight\"?");
    CHECK_CONTAINS(sampleError(R"({"length": 1, "penalty": ["tikonov"]})"),
                   "unknown regularizer \"tikonov\". Did you mean \"tikhonov\"?");
    CHECK_CONTAINS(sampleError(R"({"length": 1, "side": "left"})"), "Choose from: inner, outer.");
    CHECK_CONTAINS(sampleError(R"({"length": 1, "impedance": [1, {"re": -2}]})"), "impedance[1].re: is -2");
    CHECK_CONTAINS(sampleError(R"({"length": 1, "length": 2})"), "the key \"length\" is repeated");
    CHECK_CONTAINS(sampleError("{\n\"length\": 1\n\"count\": 2}"), "sample.json, line 3");
    CHECK_CONTAINS(sampleError(std::string(1000, '[')), "65 levels of nesting are too many");
}

TEST_CASE("a setting replaces, adds or removes part of a pipeline") {
    const Json json =
        pipeline(decayPipeline(),
                 {"model.turning=0.5", "methods.fit.regularizer=tikhonov", "methods.0.regularizer.weight=2",
                  R"(methods[1]={"algorithm": "one-step"})", "truth.values.rate=null", "mesh.size=null"})
            .simulate()
            .pipeline.json();
    CHECK(json["model"]["turning"] == 0.5);
    CHECK(json["methods"][0]["regularizer"] == Json::parse(R"({"type": "tikhonov", "weight": 2})"));
    CHECK(json["methods"][1]["algorithm"]["type"] == "one-step");
    CHECK(json["truth"]["values"] == Json::parse(R"({"amplitude": 3})"));
    CHECK_FALSE(json.contains("mesh"));
    CHECK_CONTAINS(checkError(decayPipeline(), {"model.turning=fast"}), "--set: model.turning: is \"fast\"");
    CHECK_CONTAINS(checkError(decayPipeline(), {"methods.5.name=x"}), "methods has 1 elements");
    CHECK_CONTAINS(checkError(decayPipeline(), {"model"}), "expected PATH=VALUE");
}

TEST_CASE("an included file is merged under the including one, and its paths and errors are its own") {
    decayPipeline();
    const Scratch scratch;
    const std::string data = scratch.write("rig/decay.csv", "t,value\n0,1\n");
    scratch.write("rig/rig.json",
                  R"({"model": {"type": "decay", "turning": 1}, "data": {"file": "decay.csv", "seed": 7}})");
    const std::string main =
        scratch.write("main.json", "\xEF\xBB\xBF"
                                   R"({"lenz": 1, "include": "rig/rig.json", "model": {"turning": 2}})");
    const Results results = Pipeline::fromFile(registry(), main).simulate();
    CHECK(results.pipeline["model"]["turning"].number() == 2);
    CHECK(results.pipeline["data"]["seed"].integer() == 7);
    CHECK(std::filesystem::equivalent(results.pipeline["data"]["file"].path(), data));
    CHECK(results.inputs.size() == 3);

    const auto error = [&] { return inputError([&] { std::ignore = Pipeline::fromFile(registry(), main); }); };
    scratch.write("rig/rig.json", R"({"model": "decay", "data": {"sede": 7}})");
    scratch.write("main.json", R"({"lenz": 1, "include": "rig/rig.json"})");
    CHECK_CONTAINS(error(), "rig.json: data: unknown option \"sede\"");
    scratch.write("rig/rig.json", R"({"include": "../main.json"})");
    CHECK_CONTAINS(error(), "includes itself");
}

TEST_CASE("a pipeline reads the same with a byte-order mark, in UTF-16 and with comments") {
    const Scratch scratch;
    const std::string text = "// A note\r\n" + decayPipeline() + "/* another */\r\n";
    std::string wide = "\xFF\xFE";
    for (const char c : text) wide += std::string{c, '\0'};
    for (const std::string& bytes : {"\xEF\xBB\xBF" + text, wide}) {
        CHECK(Pipeline::fromFile(registry(), scratch.write("saved.json", bytes)).options().json() ==
              pipeline(decayPipeline()).options().json());
    }
}

TEST_CASE("what the user wrote is told from the defaults, so that a checkpoint outlives a new one") {
    const auto written = [](std::vector<Option> members) {
        members.push_back(option::component("steps", "", "algorithm").list());
        members.push_back(
            option::object("inner", "",
                           {option::number("a", "", "").list().optional(), option::integer("b", "").byDefault(2)})
                .withDefaults());
        return jsonText(registry()
                            .parse(R"({"steps": ["lbfgs", {"type": "cgls", "iterations": 3}]})",
                                   option::object("test", "", members), {"inner.a=[1, 2]"})
                            .written());
    };
    CHECK(written({}) == R"({"steps":[{"type":"lbfgs"},{"type":"cgls","iterations":3}],"inner":{"a":[1,2]}})");
    CHECK(written({option::integer("later", "").byDefault(7)}) == written({}));
}

} // namespace
} // namespace lenz::test
