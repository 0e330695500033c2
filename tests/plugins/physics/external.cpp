#include "support/harness.hpp"

#include <lenz/guard.hpp>
#include <lenz/permission.hpp>
#include <lenz/sdk/testing.hpp>
#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

/// amplitude · exp(−rate · t), from awk.
const std::string awkDecay = R"({"lenz": 1,
    "model": {"type": "external",
              "command": ["awk", "BEGIN { for (t = 0; t < 3; ++t) printf \"%.17g\\n\", {amplitude} * exp(-({rate}) * t) }"],
              "parameters": {"amplitude": {"start": 2}, "rate": {"start": 0.5, "bounds": [0, 1e4]}},
              "channels": {"t": [0, 1, 2]}}})";

Pipeline externalModel(const Settings& settings) {
    allowPrograms(true);
    return pipeline(awkDecay, settings);
}

std::string commandOf(const std::vector<std::string>& words) { return "model.command=" + Json(words).dump(); }

ComplexVector answerOf(const std::vector<std::string>& command, Settings settings = {}) {
    settings.push_back(commandOf(command));
    return externalModel(settings).simulate().data.values;
}

std::string failureOf(const std::vector<std::string>& command, const Settings& settings = {}) {
    try {
        answerOf(command, settings);
    } catch (...) {
        return currentFailure();
    }
    return "";
}

TEST_CASE("no command runs a pipeline's program without the flag, and no setting stands in for it") {
    const Scratch scratch;
    const std::string file = scratch.write("p.json", awkDecay);
    const std::string touch = commandOf({"touch", "ran"});
    const std::string fit = R"(methods=[{"algorithm": "gauss-newton"}])";
    for (const char* command : {"run", "simulate", "check", "verify"}) {
        const Finished refused = runLenz({command, file, "--set", touch, "--set", fit, "--set", "truth={}"});
        CHECK(refused.status == 2);
        CHECK_CONTAINS(refused.errors,
                       R"(would run ["touch","ran"]. If you trust this pipeline, add --allow-programs.)");
    }
    CHECK(runLenz({"simulate", file, "--set", touch, "--set", "allow-programs=true"}).status == 2);
    CHECK(runLenz({"check", file, "--allow-programs"}).status == 0);
    CHECK_FALSE(std::filesystem::exists("ran"));
    CHECK_FALSE(std::filesystem::exists(scratch / "ran"));

    scratch.write("p.json", Json::parse(awkDecay)
                                .patch(R"([{"op": "replace", "path": "/model/command",
                                                             "value": ["touch", "ran"]}])"_json)
                                .dump());
    runLenz({"simulate", file, "--allow-programs", "-o", scratch / "results"});
    CHECK(std::filesystem::exists(scratch / "ran"));
}

TEST_CASE("the algorithms fit a program to exact data, whose channels it adopts") {
    const Scratch scratch;
    const Results results =
        externalModel({"data.file=" + scratch.write("halving.csv", "t,value\n0,3\n1,1.5\n1,1.5\n2,0.75\n"),
                       "model.channels=null",
                       R"(methods=[{"algorithm": "levenberg-marquardt"}, {"algorithm": "gauss-newton"},
                                   {"algorithm": "lbfgs", "sensitivity": {"type": "finite-difference", "step": 1e-6}}])"})
            .run();
    for (const MethodResult& method : results.methods) {
        INFO(method.name, ": ", method.reason);
        CHECK(relativeError(method.state.parameters, Eigen::Vector2d(3, std::numbers::ln2)) < 1e-4);
    }
    testing::expectPassed(
        verify(externalModel({"truth={}", R"(methods=[{"algorithm": "gauss-newton"}])", "output.writers=[\"json\"]"})));
}

TEST_CASE("the request reaches the program on its standard input and as a file, and no shell reads the arguments") {
    const Scratch scratch;
    const std::string script = R"(cat > piped; cp "$1" file; printf %s "$2" > word; echo chatter; seq 3 > "$3")";
    CHECK(answerOf({"sh", "-c", script, "-", "{input}", "$HOME; * {rate} {other}", "{output}"},
                   {"model.folder=" + scratch / "", "model.parameters.amplitude.start=[0.1, 1e-300]"}) ==
          Eigen::Vector3cd(1, 2, 3));
    CHECK(Json::parse(readText(scratch / "piped")) ==
          Json::parse(R"({"parameters": {"amplitude": [0.1, 1e-300], "rate": 0.5}, "channels": {"t": [0, 1, 2]}})"));
    CHECK(readText(scratch / "file") == readText(scratch / "piped"));
    CHECK(readText(scratch / "word") == "$HOME; * 0.5 {other}");
}

TEST_CASE("a complex answer is two columns, or those that a header or the options name") {
    const Eigen::Vector3cd wanted(Complex(1, 2), Complex(3, 4), Complex(5, 6));
    CHECK(answerOf({"printf", "1 2\n3 4\n5 6\n"}, {"model.complex=true"}) == wanted);
    CHECK(answerOf({"printf", "im,t,re\r\n2,0,1\r\n4,1,3\r\n6,2,5\r\n"}, {"model.complex=true"}) == wanted);
    CHECK(answerOf({"printf", "0 1 2\n0 3 4\n0 5 6\n"}, {"model.complex=true", "model.column=2"}) == wanted);
}

TEST_CASE("a program that fails, or answers wrongly, is reported with what it said") {
    CHECK_CONTAINS(failureOf({"sh", "-c", "echo no licence >&2; exit 3"}),
                   "external.so) failed: sh ended with the status 3. It said:\nno licence");
    CHECK_CONTAINS(failureOf({"sh", "-c", "kill -SEGV $$"}), "ended with the status 139");
    CHECK_CONTAINS(failureOf({"no-such-solver"}), "model.command: cannot start no-such-solver: No such file");
    CHECK_CONTAINS(failureOf({"true"}), "there are no rows of numbers");
    CHECK_CONTAINS(failureOf({"true", "{output}"}), "did not write the file {output}");
    CHECK_CONTAINS(failureOf({"seq", "4"}), "4 rows for 3 channels");
    CHECK_CONTAINS(failureOf({"printf", "1 2\n3 4\n5 6\n"}), "2 columns, but the data are real");
    CHECK_CONTAINS(failureOf({"seq", "3"}, {"model.column=2"}), "the column of the values is missing");
    CHECK_CONTAINS(failureOf({"printf", "1\noops\n3\n"}), "line 2, column 1: \"oops\" is not a number");
    CHECK_CONTAINS(failureOf({"printf", "t value\n0 1\n2 3\n1 2\n"}), "line 3, column t: is 2, but 1 was asked for");
    CHECK_CONTAINS(failureOf({"printf", "nan\nNaN\nnan\n"}), "the external program gave NaN");
}

TEST_CASE("at the time limit, the program ends with the processes that it started") {
    const Scratch scratch;
    CHECK_CONTAINS(failureOf({"flock", "lock", "sh", "-c", "sleep 60 & sleep 60"},
                             {"model.time_limit=0.5", "model.folder=" + scratch / ""}),
                   "flock was stopped at the time_limit of 0.5 s.");
    // Each of them holds the lock for as long as it lives.
    CHECK(runProgram({"flock", "--wait", "30", scratch / "lock", "true"}).status == 0);
}

TEST_CASE("an external model's options are checked before anything runs") {
    const auto error = [](const std::string& setting) {
        return inputError([&] { std::ignore = externalModel({setting}).check(); });
    };
    CHECK_CONTAINS(error("model.channels=null"), "model.channels: must name a column");
    CHECK_CONTAINS(error("model.channels.x=[1, 2]"), "has 2 labels, but \"t\" has 3");
    CHECK_CONTAINS(error("model.channels.t=[1, 2, 1]"), "lists a channel twice");
    CHECK_CONTAINS(error("model.parameters.rate.start=-1"), "must lie within the bounds");
    CHECK_CONTAINS(error("model.parameters.rate.start=0"), "rate.scale: is required");
    CHECK_CONTAINS(error("model.parameters.input.start=1"), "needs another name");
    CHECK_CONTAINS(error("model.command=[]"), "a list of 1 or more");
}

} // namespace
} // namespace lenz::test
