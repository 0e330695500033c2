#include "answers.hpp"

#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <omp.h>

#include <set>

namespace lenz {
namespace {

/// The entries of a list are NAME_1, NAME_2 and so on. One as long as an image is no figure.
void addFigure(Json& figures, const std::string& name, const std::vector<double>& values, const std::string& unit) {
    constexpr std::size_t longest = 32;
    for (std::size_t i = 0; values.size() <= longest && i < values.size(); ++i) {
        if (!std::isfinite(values[i])) continue;
        figures[values.size() > 1 ? fmt::format("{}_{}", name, i + 1) : name] = {{"value", values[i]}, {"unit", unit}};
    }
}

void addFigures(Json& figures, const Quantities& quantities) {
    for (const auto& [name, value, unit] : quantities) {
        if (const auto* number = std::get_if<double>(&value)) addFigure(figures, name, {*number}, unit);
        if (const auto* flag = std::get_if<bool>(&value)) addFigure(figures, name, {*flag ? 1.0 : 0.0}, unit);
        if (const auto* list = std::get_if<std::vector<double>>(&value)) addFigure(figures, name, *list, unit);
    }
}

Json figuresOf(const MethodResult& method) {
    Json figures = Json::object();
    if (method.status == Status::Failed) return figures;
    addFigures(figures, {{"chi2", method.chi2}});
    const State& state = method.state;
    for (std::size_t b = 0; b < state.layout.blocks().size(); ++b) {
        const Block& block = state.layout.blocks()[b];
        if (block.field || block.role == Role::Fixed) continue;
        const Vector values = state.layout.part(state.parameters, b);
        addFigure(figures, block.name, {values.begin(), values.end()}, block.unit);
    }
    addFigures(figures, method.metrics);
    addFigures(figures, state.derived);
    if (method.weight) addFigures(figures, {{"weight", *method.weight}});
    addFigures(figures, {{"iterations", static_cast<double>(method.iterations())}, {"seconds", method.work.seconds}});
    return figures;
}

Json outcomeOf(const std::function<Pipeline()>& job, const std::atomic<bool>* cancel) {
    const PrivateLog log;
    Json answer{{"methods", Json::array()}, {"warnings", Json::array()}};
    try {
        const Results results = job().run({.cancel = cancel});
        for (const MethodResult& method : results.methods) {
            answer["methods"].push_back({{"name", method.name},
                                         {"status", statusName(method.status)},
                                         {"reason", method.reason},
                                         {"figures", figuresOf(method)}});
        }
        answer["warnings"] = results.warnings;
    } catch (...) {
        answer["failure"] = currentFailure();
    }
    return answer;
}

} // namespace

std::string answerOf(const std::function<Pipeline()>& job, const std::atomic<bool>* cancel) {
    if (cancel != nullptr && *cancel) return "";
    Json answer;
    // The last digits depend on the threads. In a team of one, a job sees the same under every executor.
#pragma omp parallel num_threads(1)
    {
        omp_set_num_threads(1);
        answer = outcomeOf(job, cancel);
    }
    return cancel != nullptr && *cancel ? "" : jsonText(answer);
}

bool isFinal(const std::string& answer) {
    const Json parsed = Json::parse(answer, nullptr, false);
    return parsed.is_object() && parsed.contains("methods") && !parsed.contains("failure");
}

void addAnswer(const std::string& answer, const StudyResults::Run& labels, StudyResults& results) {
    constexpr std::size_t mostFigures = 1000;
    const Json parsed = Json::parse(answer);
    if (parsed.contains("failure")) {
        StudyResults::Run& run = results.runs.emplace_back(labels);
        run.status = statusName(Status::Failed);
        run.reason = parsed["failure"];
    }
    for (const Json& method : parsed.at("methods")) {
        StudyResults::Run& run = results.runs.emplace_back(labels);
        run.method = method.at("name");
        run.status = method.at("status");
        run.reason = method.at("reason");
        for (const auto& figure : method.at("figures").items()) {
            run.figures[figure.key()] = figure.value().at("value");
            const bool isNew = results.units.emplace(figure.key(), figure.value().at("unit")).second;
            if (isNew && results.figures.size() < mostFigures) results.figures.push_back(figure.key());
        }
    }
    for (const Json& warning : parsed.at("warnings")) results.warnings.push_back(warning);
}

void summarize(StudyResults& results) {
    std::set<std::string> seen;
    std::erase_if(results.warnings, [&](const std::string& warning) { return !seen.insert(warning).second; });

    std::map<std::pair<std::size_t, std::string>, std::size_t> rows;
    std::vector<std::map<std::string, std::vector<double>>> samples;
    for (const StudyResults::Run& run : results.runs) {
        const auto [found, isNew] = rows.emplace(std::pair(run.point, run.method), results.rows.size());
        if (isNew) {
            results.rows.push_back({run.point, run.method});
            samples.emplace_back();
        }
        ++results.rows[found->second].runs;
        if (run.status == statusName(Status::Failed)) ++results.rows[found->second].failed;
        for (const auto& [name, value] : run.figures) samples[found->second][name].push_back(value);
    }
    for (std::size_t i = 0; i < samples.size(); ++i) {
        for (const auto& [name, list] : samples[i]) {
            // From the first, so that equal values have no spread from rounding.
            const Eigen::ArrayXd offsets = Eigen::ArrayXd::Map(list.data(), std::ssize(list)) - list.front();
            const double variance = (offsets - offsets.mean()).square().sum() / static_cast<double>(list.size() - 1);
            results.rows[i].figures[name] = {list.front() + offsets.mean(), std::sqrt(variance)};
        }
    }
}

} // namespace lenz
