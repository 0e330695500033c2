#include "support/harness.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <set>
#include <span>

namespace lenz::test {
namespace {

std::set<std::string> installed(std::string_view kind) {
    std::set<std::string> names;
    for (const Registry::Entry& entry : registry().entries()) {
        if (entry.kind == kind && !entry.library.empty()) names.insert(entry.name);
    }
    return names;
}

const std::set<std::string> singleStep{"back-projection", "greit", "one-step", "threshold", "tsvd"};

/// An algorithm at its defaults, with the partners that it needs. Slow ones are cut short.
Json methodFor(const std::string& algorithm, const Json& problem) {
    Json method = problem.value("method", Json::object());
    method["algorithm"] = {{"type", algorithm}};
    if (problem.value("image", false)) {
        if (algorithm == "one-step" || algorithm == "gauss-newton" || algorithm == "levenberg-marquardt")
            method["regularizer"] = "tikhonov";
        if (algorithm == "levenberg-marquardt") method["algorithm"]["iterations"] = 3;
    }
    if (problem.contains(algorithm)) method["algorithm"].update(problem[algorithm]);
    if (algorithm == "primal-dual") method["regularizer"] = "tv";
    if (algorithm == "threshold") method["start"] = "gauss-newton";
    if (algorithm == "level-set") {
        method["start"] = "gauss-newton";
        if (method.erase("parametrization") > 0) method["algorithm"]["columns"] = true;
    }
    if (algorithm == "monotonicity") method["algorithm"]["value"] = 2;
    if (algorithm == "grid-search") method["algorithm"]["points"] = 5;
    if (algorithm.starts_with("nonlinear") || algorithm == "lbfgs")
        method["algorithm"]["iterations"] = problem.value("iterations", 12);
    return method;
}

/// What a refusal says that the model lacks; empty for any other error.
std::string lackIn(const std::string& message) {
    if (message.find("only plain values") != std::string::npos || message.find("is plain values") != std::string::npos)
        return "needs a field";
    if (message.find("an image in 2D") != std::string::npos) return "needs a wide 2D field";
    if (message.find("lack its diagonal") != std::string::npos) return "needs the diagonal";
    if (message.find("a matrix that grows") != std::string::npos) return "not monotone";
    return message.find("Estimate fewer parameters") != std::string::npos ? "too many unknowns" : "";
}

/// Runs all algorithms in one pipeline, and gives the cell of the table for each.
std::map<std::string, std::string> runAll(const Json& problem) {
    std::map<std::string, std::string> cells;
    Json methods{methodFor("gauss-newton", problem)};
    methods[0]["name"] = "start";
    methods[0]["algorithm"]["iterations"] = 0;
    for (const std::string& algorithm : installed(Algorithm::kind)) methods.push_back(methodFor(algorithm, problem));
    const auto study = [&] {
        Settings settings = problem.at("settings");
        settings.push_back("methods=" + methods.dump());
        return config(problem.at("config"), settings);
    };
    for (std::string error; !(error = inputError([&] { std::ignore = study().check(); })).empty();) {
        REQUIRE_MESSAGE(!lackIn(error).empty(), error);
        const std::size_t index = std::stoul(error.substr(error.find("methods[") + 8));
        cells[methods[index]["algorithm"]["type"]] = lackIn(error);
        methods.erase(index);
    }
    const Results results = study().run();
    const MethodResult& start = results.methods.front();
    for (const MethodResult& method : std::span(results.methods).subspan(1)) {
        INFO(method.name, ": ", method.reason);
        REQUIRE(method.status != Status::Failed);
        CHECK(numberIn(method.metrics, "relative_error") < numberIn(start.metrics, "relative_error"));
        if (!singleStep.contains(method.name)) CHECK(method.chi2 < start.chi2 / 2);
        cells[method.name] = "yes";
    }
    return cells;
}

TEST_CASE("every algorithm moves towards the truth on every physics, or is refused for what the model lacks") {
    const Json problems = Json::parse(readText(sourcePath("tests/support/small_problems.json")), nullptr, true, true);
    std::string header = "| |";
    std::string rule = "|---|";
    std::map<std::string, std::string> rows;
    for (const std::string& model : installed(ForwardModel::kind)) {
        CAPTURE(model);
        REQUIRE_MESSAGE(problems.contains(model), "small_problems.json needs an entry for each model");
        if (problems[model].contains("exempt")) continue;
        header += fmt::format(" `{}` |", model);
        rule += "---|";
        for (const auto& [algorithm, cell] : runAll(problems[model])) rows[algorithm] += fmt::format(" {} |", cell);
    }
    std::string table = header + '\n' + rule + '\n';
    for (const auto& [algorithm, cells] : rows) table += fmt::format("| `{}` |{}\n", algorithm, cells);
    std::ofstream(buildPath("pairs.md")) << table;
    CHECK_MESSAGE(readText(sourcePath("docs/choosing.md")).find(table) != std::string::npos,
                  "docs/choosing.md must have the table in ", buildPath("pairs.md").string());
}

} // namespace
} // namespace lenz::test
