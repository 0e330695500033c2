#include "commands.hpp"
#include "interrupt.hpp"
#include "table.hpp"

#include <lenz/log.hpp>
#include <lenz/runner/study.hpp>
#include <lenz/sdk/quality.hpp>
#include <lenz/sdk/standings.hpp>
#include <lenz/sdk/study_table.hpp>
#include <lenz/sdk/verify.hpp>
#include <lenz/sdk/warnings.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace lenz::cli {
namespace {

void printDerived(const std::string& heading, const Quantities& quantities) {
    if (quantities.empty()) return;
    Table rows;
    for (const Quantity& quantity : quantities) rows.push_back({quantity.name, toText(quantity)});
    fmt::print("\n{}\n", heading);
    printTable(rows, "  ");
}

void printFigures(const std::vector<MethodResult>& methods, const std::vector<Quantities>& figures) {
    Table rows{{"method"}};
    for (const Quantity& figure : figures.front()) rows.front().push_back(figure.name);
    for (std::size_t i = 0; i < methods.size(); ++i) {
        rows.push_back({methods[i].name});
        for (const Quantity& figure : figures[i]) rows.back().push_back(toText(figure));
    }
    printTable(rows);
}

void printComparison(const std::vector<MethodResult>& methods) {
    const Standings tables = standings(methods);
    printFigures(methods, tables.fits);
    if (!tables.scores.front().empty()) {
        fmt::print("\n");
        printFigures(methods, tables.scores);
    }
    for (const MethodResult& method : methods) printDerived(method.name, method.state.derived);
}

void announce(const std::vector<std::filesystem::path>& files, const std::filesystem::path& folder) {
    fmt::print("\n{} {}\n",
               files.empty() ? "Nothing was written; the earlier results stay in" : "Results:", folder.string());
    for (const std::filesystem::path& file : files) {
        if (file.extension() == ".html")
            fmt::print("Report:  {}\n", absolute(folder / file).lexically_normal().string());
    }
}

} // namespace

int run(const Pipeline& pipeline, const std::filesystem::path& folder, bool resume, bool showProgress) {
    pipeline.checkDestination(folder);
    Observer observer{.cancel = &interrupted, .checkpoints = folder, .resume = resume};
    const bool inPlace = showProgress && isatty(STDERR_FILENO) != 0;
    observer.progress = [inPlace](const std::string& method, int iteration, double chi2) {
        const std::string line = fmt::format("{}: iteration {}, chi2 {:.4g}", method, iteration, chi2);
        inPlace ? fmt::print(stderr, "\r\033[K{}", line) : logDetail(line);
    };
    stopGently();
    const Results results = pipeline.run(observer);
    if (inPlace) fmt::print(stderr, "\r\033[K");

    printComparison(results.methods);
    printDerived("data quality", summaryOf(results.quality));
    int status = interrupted ? exitFailed : exitDone;
    for (const MethodResult& method : results.methods) {
        if (method.status != Status::Failed) continue;
        fmt::print(stderr, "the method \"{}\" failed: {}\n", method.name, method.reason);
        status = exitFailed;
    }
    announce(pipeline.write(results, folder), folder);
    if (interrupted) fmt::print(stderr, "The run was interrupted. With --resume, the same command goes on with it.\n");
    return status;
}

int study(const Pipeline& pipeline, const std::filesystem::path& folder) {
    constexpr std::size_t figuresShown = 6;
    const Study jobs(pipeline);
    stopGently();
    const std::optional<StudyResults> results = jobs.run(folder, &interrupted);
    if (!results) return exitDone;
    for (const std::vector<std::string>& alike : groupAlike(results->warnings))
        logWarning(alike.front() +
                   (alike.size() > 1 ? fmt::format(" The results have {} more like it.", alike.size() - 1) : ""));
    printTable(studyTable(*results, figuresShown));
    const auto failed = [](const StudyResults::Run& one) { return one.status == statusName(Status::Failed); };
    const auto first = std::ranges::find_if(results->runs, failed);
    if (first != results->runs.end())
        fmt::print(stderr, "{} runs failed. The first: {}\n", std::ranges::count_if(results->runs, failed),
                   first->reason);
    if (results->unfinished > 0)
        fmt::print(stderr, "{} jobs are not finished. The same command goes on with them.\n", results->unfinished);
    announce(results->files, folder);
    return first == results->runs.end() && results->unfinished == 0 ? exitDone : exitFailed;
}

int simulate(const Pipeline& pipeline, const std::filesystem::path& folder) {
    pipeline.checkDestination(folder);
    const Results results = pipeline.simulate();
    fmt::print("Simulated {} values.\n", results.data.channels.size());
    if (results.truth) printDerived("derived", results.truth->derived);
    announce(pipeline.write(results, folder), folder);
    return exitDone;
}

int check(const Pipeline& pipeline) {
    const std::optional<Study> jobs =
        pipeline.options()["study"].given() ? std::optional(Study(pipeline)) : std::nullopt;
    const Workload work = (jobs ? jobs->job(0) : pipeline).check();
    if (jobs) fmt::print("The study has {} jobs. This is its first.\n", jobs->size());
    fmt::print(
        "The pipeline is valid: {} channels, {} parameters, {} methods. It needs about {:.0f} MB for its solves.\n",
        work.data, work.parameters, work.methods, std::ceil(work.bytes / 1e6));
    printDerived("data quality", summaryOf(work.quality));
    return exitDone;
}

int verifyAndReport(const Pipeline& pipeline) {
    constexpr std::array verdicts{"ok", "FAILED", "skipped"};
    const Checks checks = verify(pipeline);
    for (auto next = checks.begin(); next != checks.end();) {
        const std::string& subject = next->subject;
        Table rows;
        for (; next != checks.end() && next->subject == subject; ++next)
            rows.push_back({verdicts.at(static_cast<std::size_t>(next->verdict)), next->name, next->finding});
        fmt::print("{}\n", subject);
        printTable(rows, "  ");
    }
    fmt::print("\nChecks: {} passed, {} failed.\n", std::ranges::count(checks, Check::Verdict::Passed, &Check::verdict),
               failures(checks));
    return failures(checks) == 0 ? exitDone : exitFailed;
}

} // namespace lenz::cli
