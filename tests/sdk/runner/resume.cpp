#include "support/harness.hpp"

#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

const std::string resumedTank = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 1, "size": 0.25, "edge_size": 0.1, "electrodes": {"count": 8, "width": 0.3}},
    "model": {"type": "ert", "order": 1, "materials": {"domain": {"conductivity": 1}}},
    "truth": {"inclusions": [{"shape": "circle", "center": [0.4, 0.2], "radius": 0.35, "material": {"conductivity": 0.05}}]},
    "data": {"error": 0.01, "reference": true},
    "methods": [{"name": "first", "algorithm": "one-step", "regularizer": "laplacian"},
                {"name": "objects", "algorithm": "threshold", "start": "first"},
                {"name": "long", "algorithm": {"type": "gauss-newton", "iterations": 5, "tolerance": 0},
                 "regularizer": {"type": "noser", "weight": 0.01}},
                {"name": "last", "algorithm": "threshold", "start": "long"}],
    "output": {"writers": ["json"]}})";

/// Runs and writes, as the program does. `seen` gets each iteration of each method.
struct Session {
    Session(const Pipeline& study, const std::string& folder, bool resume, const std::string& stopAt = "") {
        std::atomic<bool> cancel = false;
        const auto follow = [&](const std::string& method, int iteration, double /*chi2*/) {
            seen.push_back(method + " " + std::to_string(iteration));
            if (seen.back() == stopAt) cancel = true;
        };
        results = study.run({.progress = follow, .cancel = &cancel, .checkpoints = folder, .resume = resume});
        study.write(results, folder);
    }

    std::vector<std::string> seen;
    Results results;
};

TEST_CASE("a run that is interrupted and resumed ends where an unbroken one does, and repeats no iteration") {
    const Scratch scratch;
    const Pipeline study = pipeline(resumedTank);
    const Results unbroken = study.run();
    const Session broken(study, scratch / "out", false, "long 2");
    REQUIRE(broken.results.methods.size() == 3);
    CHECK(broken.results.methods[2].reason == "cancelled");

    const Session resumed(study, scratch / "out", true);
    CHECK(std::vector(resumed.seen.begin(), resumed.seen.begin() + 4) ==
          std::vector<std::string>{"long 2", "long 3", "long 4", "long 5"});
    REQUIRE(resumed.results.methods.size() == 4);
    for (std::size_t i = 0; i < 4; ++i) {
        const MethodResult& found = resumed.results.methods[i];
        const MethodResult& wanted = unbroken.methods[i];
        CHECK(relativeError(found.state.parameters, wanted.state.parameters) < 1e-9);
        CHECK(found.history.size() == wanted.history.size());
        CHECK(found.reason == wanted.reason);
        CHECK(found.weight == wanted.weight);
        CHECK(found.labels == wanted.labels);
        CHECK(found.objects.size() == wanted.objects.size());
        CHECK(found.details.size() == wanted.details.size());
    }

    SUBCASE("with more iterations it goes on again, and so does what starts from it") {
        const Session longer(pipeline(resumedTank, {"methods.long.algorithm.iterations=6"}), scratch / "out", true);
        CHECK(longer.seen.at(0) == "long 5");
        CHECK(longer.results.methods[2].iterations() == 6);
        CHECK(longer.seen.back().starts_with("last"));
    }
    SUBCASE("other data, or a damaged checkpoint, are refused") {
        const auto refusal = [&](const Pipeline& other) {
            return inputError([&] { const Session session(other, scratch / "out", true); });
        };
        CHECK_CONTAINS(refusal(pipeline(resumedTank, {"data.seed=2"})), "had another mesh, model or data");
        scratch.write("out/.lenz-checkpoint", readBytes(scratch / "out/.lenz-checkpoint", 500));
        CHECK_CONTAINS(refusal(study), "this checkpoint is damaged");
    }
}

TEST_CASE("each iterative algorithm goes on from its last iterate") {
    for (const std::string algorithm : {"levenberg-marquardt", "lbfgs", "level-set", "curves"}) {
        CAPTURE(algorithm);
        const Scratch scratch;
        Json method{{"name", "m"}, {"algorithm", algorithm}};
        const bool shapes = algorithm == "level-set" || algorithm == "curves";
        method.update(shapes ? Json{{"start", "first"}}
                             : Json{{"regularizer", {{"type", "laplacian"}, {"weight", 1}}}});
        const Pipeline study =
            pipeline(resumedTank, {"methods.3=null", "methods.2=null", "methods.1=" + method.dump()});
        const Session broken(study, scratch / "out", false, "m 1");
        const MethodResult& stopped = broken.results.methods.at(1);
        REQUIRE(stopped.reason == "cancelled");
        const Session resumed(study, scratch / "out", true);
        CHECK(resumed.seen.at(0) == "m " + std::to_string(stopped.iterations()));
        CHECK(resumed.results.methods[1].chi2 < stopped.chi2);
        CHECK(resumed.results.methods[1].status == Status::Converged);
        CHECK_FALSE(std::filesystem::exists(scratch / "out/.lenz-checkpoint"));
    }
}

TEST_CASE("the program writes its best result on Ctrl-C, and resumes after that or after a kill") {
    const Scratch scratch;
    Json endless = Json::parse(resumedTank);
    endless["methods"] = Json::parse(R"([{"algorithm":
        {"type": "nonlinear-landweber", "iterations": 1000000000, "tolerance": 0, "discrepancy": 0}}])");
    const std::string file = scratch.write("endless.json", endless.dump());
    for (const std::string signal : {"INT", "KILL"}) {
        CAPTURE(signal);
        const std::string out = scratch / signal;
        const std::string script =
            R"((until [ -e "$2/.lenz-checkpoint" ]; do kill -0 $$ || exit; sleep 0.05; done; kill -$3 $$) &
                                      exec "$0" run "$1" -o "$2" --threads 1)";
        const Finished ended = runProgram({"sh", "-c", script, buildPath("bin/lenz"), file, out, signal});
        const auto method = [&] { return Json::parse(readText(out + "/result.json"))["methods"][0]; };
        CHECK(ended.status == (signal == "INT" ? 1 : 128 + 9));
        CHECK(std::filesystem::exists(out + "/result.json") == (signal == "INT"));
        if (signal == "INT") CHECK(method()["reason"] == "cancelled");

        const Finished resumed =
            runLenz({"run", file, "-o", out, "--resume", "--set", "methods.0.algorithm.iterations=0"});
        CHECK(resumed.status == 0);
        CHECK(method()["iterations"] > 0);
        CHECK(method()["chi2"] < method()["history"][0]["chi2"]);
    }
}

} // namespace
} // namespace lenz::test
