#include "harness.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

#include <fstream>
#include <random>

namespace lenz::test {

Registry& registry() {
    static Registry built({buildPath("lib/lenz")});
    return built;
}

std::filesystem::path sourcePath(const std::string& relative) { return std::filesystem::path(LENZ_SOURCE) / relative; }
std::filesystem::path buildPath(const std::string& relative) { return std::filesystem::path(LENZ_BUILD) / relative; }
std::filesystem::path sharedPath(const std::string& relative) { return std::filesystem::path(LENZ_SHARED) / relative; }

Pipeline pipeline(const std::string& json, const Settings& settings) {
    return Pipeline::fromText(registry(), json, settings);
}

Pipeline config(const std::string& name, const Settings& settings) {
    return Pipeline::fromFile(registry(), sourcePath("configs/" + name), settings);
}

Json reference(const std::string& name) { return Json::parse(readText(sourcePath("tests/reference/" + name))); }

ComplexVector complexList(const Json& list) {
    ComplexVector values(std::ssize(list));
    Index next = 0;
    for (const Json& item : list)
        values[next++] = item.is_array() ? Complex(item[0], item[1]) : Complex(item.get<double>());
    return values;
}

double relativeError(const ComplexMatrix& found, const ComplexMatrix& wanted) {
    REQUIRE(found.rows() == wanted.rows());
    REQUIRE(found.cols() == wanted.cols());
    return (found - wanted).cwiseAbs().maxCoeff<Eigen::PropagateNaN>() / wanted.cwiseAbs().maxCoeff();
}

Vector valuesOf(const State& state, const std::string& block) {
    REQUIRE(state.parameters.size() > 0);
    return state.layout.part(state.parameters, state.layout.find(block, {}));
}

State truthOf(const Results& results) {
    if (!results.truth) throw std::runtime_error("there is no truth");
    return *results.truth;
}

double imageAt(const State& state, const std::vector<double>& point) {
    const std::optional<std::size_t> block = state.imageBlock();
    if (!block) throw std::runtime_error("there is no image");
    const int sample =
        Locator(*state.layout.blocks()[*block].field).sampleAt(Vector::Map(point.data(), std::ssize(point)));
    REQUIRE(sample >= 0);
    return state.parameters[state.layout.offset(*block) + sample];
}

std::string inputError(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

std::string checkError(const std::string& json, const Settings& settings) {
    return inputError([&] { std::ignore = pipeline(json, settings).check(); });
}

double derivativeError(const ForwardModel& model, const Vector& parameters, double step) {
    const auto jacobian = dynamic_cast<const Differentiable&>(model).derivative(model.solve(parameters));
    const Matrix dense = jacobian->dense();
    const auto dataAt = [&](const Vector& at) { return stack(model.solve(at)->data, model.channels().complex); };
    std::mt19937 generator(1); // NOLINT(bugprone-random-generator-seed): a test must repeat.
    const auto random = [&](Index size) -> Vector {
        return Vector::NullaryExpr(size, [&] { return std::uniform_real_distribution(-1.0, 1.0)(generator); });
    };
    const Vector weights = random(dense.rows());
    std::vector<double> errors{relativeError(jacobian->applyTransposed(weights), dense.transpose() * weights)};
    const Layout& layout = model.parameters();
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        if (layout.blocks()[b].size() == 0) continue;
        Vector direction = Vector::Zero(layout.size());
        layout.part(direction, b) = layout.blocks()[b].scale * random(layout.blocks()[b].size());
        const Vector difference =
            (dataAt(parameters + step * direction) - dataAt(parameters - step * direction)) / (2 * step);
        errors.push_back(relativeError(dense * direction, difference));
        errors.push_back(relativeError(jacobian->apply(direction), difference));
    }
    return Vector::Map(errors.data(), std::ssize(errors)).maxCoeff<Eigen::PropagateNaN>();
}

Scratch::Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "lenz-test-XXXXXX";
    REQUIRE(mkdtemp(name.data()) != nullptr);
    path_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
    create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << content;
    return path_ / name;
}

Finished runProgram(const std::vector<std::string>& command) {
    const Scratch scratch;
    const Exit exit = runProcess({.arguments = command, .output = scratch / "output", .errors = scratch / "errors"});
    return {exit.status, readBytes(scratch / "output"), readBytes(scratch / "errors")};
}

Finished runLenz(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), buildPath("bin/lenz"));
    return runProgram(arguments);
}

std::string runPython(const std::string& script, const std::vector<std::string>& arguments) {
    const Finished run = runProgram(Settings{"/usr/bin/python3", sourcePath("tests/" + script)} + arguments);
    REQUIRE_MESSAGE(run.status == 0, run.errors);
    return run.output;
}

} // namespace lenz::test
