#include <lenz/runner/study.hpp>

#include "../folder/staged_folder.hpp"
#include "../pipeline/writers.hpp"
#include "answers.hpp"
#include "archive.hpp"

#include <lenz/executor.hpp>
#include <lenz/guard.hpp>
#include <lenz/limits.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <fnmatch.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {
namespace {

namespace fs = std::filesystem;

constexpr limits::Limit mostJobs{1e6, "jobs"};

std::vector<fs::path> filesOf(const Options& study) {
    std::vector<fs::path> files;
    const Options pattern = study["pattern"];
    for (const Options& entry : study["files"].items()) {
        if (!pattern.given()) {
            files.push_back(entry.path());
            continue;
        }
        if (!is_directory(entry.path())) throw entry.error("must be a folder, since there is a \"pattern\".");
        const auto first = std::ssize(files);
        for (const fs::path& file : fs::directory_iterator(entry.path())) {
            if (fnmatch(pattern.text().c_str(), file.filename().c_str(), FNM_PERIOD) == 0) files.push_back(file);
        }
        std::sort(files.begin() + first, files.end());
    }
    if (pattern.given() && files.empty()) throw pattern.error("matches nothing in the folders of \"files\".");
    return files;
}

void narrowFigures(const Options& chosen, StudyResults& results) {
    if (!chosen.given()) return;
    std::vector<std::string> names;
    for (const Options& name : chosen.items()) {
        if (std::ranges::count(results.figures, name.text()) > 0) {
            names.push_back(name.text());
        } else if (!results.figures.empty()) {
            logWarning(name.error("no job gave this figure. " + suggest(name.text(), results.figures)).what());
        }
    }
    if (!names.empty()) results.figures = names;
}

} // namespace

Option Study::declaration() {
    return option::object(
               "study", "Runs the pipeline many times, and gives one table of means and spreads.",
               {option::any("sweep", "Values for options, named as for --set. Every combination is run.")
                    .list()
                    .map()
                    .optional(),
                option::integer("repeats", "Draws of the noise at each point, with seeds from data.seed on.")
                    .atLeast(1)
                    .byDefault(1),
                option::path("files", "Each is taken as data.file in turn, and counts as a repeat.")
                    .oneOrList()
                    .optional(),
                option::text("pattern", "Such as \"*.mat\": the files are then folders, in which it is sought.")
                    .optional(),
                option::text("figures", "Those of the table; by default, all.").list().optional(),
                option::component("executor", "By default mpi under mpirun, and otherwise threads.", Executor::kind)
                    .optional()})
        .optional();
}

Study::Study(const Pipeline& pipeline)
    : pipeline_(pipeline.with({"study=null"})), whole_(pipeline.options()), options_(whole_["study"]),
      files_(filesOf(options_)) {
    if (!options_.given()) throw options_.error("is required.");
    double jobs = options_["repeats"].number() * static_cast<double>(std::max<std::size_t>(1, files_.size()));
    limits::check("study", jobs, mostJobs);
    for (const auto& [name, values] : options_["sweep"].members()) {
        if (name.starts_with("study")) throw values.error("a study cannot sweep itself.");
        limits::check("study", jobs *= static_cast<double>(values.items().size()), mostJobs);
        points_ *= static_cast<int>(values.items().size());
    }
    for (int point = 0; point < points_; ++point) {
        const Options first = job(point * jobsPerPoint()).options();
        if (first["methods"].items().empty()) throw first["methods"].error("must list a method to run.");
        const bool drawn =
            !first["data"]["file"].given() && (first["data"]["noise"].given() || first["data"]["error"].given());
        if (options_["repeats"].integer() > 1 && !drawn)
            throw options_["repeats"].error(
                "would repeat the same run: only simulated data with noise are drawn anew.");
    }
}

int Study::jobsPerPoint() const { return options_["repeats"].integer() * std::max(1, static_cast<int>(files_.size())); }

int Study::size() const { return points_ * jobsPerPoint(); }

std::vector<Options> Study::valuesAt(int point) const {
    std::vector<Options> chosen;
    int stride = points_;
    for (const auto& [name, values] : options_["sweep"].members()) {
        const std::vector<Options> all = values.items();
        stride /= static_cast<int>(all.size());
        chosen.push_back(all[point / stride % all.size()]);
    }
    return chosen;
}

StudyResults::Run Study::labelsOf(int number) const {
    const int within = number % jobsPerPoint();
    const int repeats = options_["repeats"].integer();
    return {.point = static_cast<std::size_t>(number / jobsPerPoint()),
            .file = files_.empty() ? "" : files_[within / repeats].string(),
            .repeat = within % repeats + 1};
}

Pipeline Study::job(int number) const {
    const StudyResults::Run labels = labelsOf(number);
    const std::vector<Options> values = valuesAt(static_cast<int>(labels.point));
    std::vector<std::string> settings;
    for (const auto& member : options_["sweep"].members())
        settings.push_back(member.first + "=" + jsonText(values[settings.size()].json()));
    if (!labels.file.empty()) settings.push_back("data.file=" + labels.file);
    Pipeline atPoint = pipeline_.with(settings, "study.sweep");
    if (labels.repeat == 1) return atPoint;
    return atPoint.with(
        {fmt::format("data.seed={}", Index{atPoint.options()["data"]["seed"].integer()} + labels.repeat - 1)});
}

std::optional<StudyResults> Study::run(const fs::path& folder, const std::atomic<bool>* cancel) const {
    const auto executor = pipeline_.registry().create<Executor>(options_["executor"]);
    const auto* distributed = dynamic_cast<const Distributed*>(executor.get());
    const bool leads = distributed == nullptr || distributed->leads();
    const Archive archive(folder);
    StudyResults results{.title = pipeline_.title_, .pipeline = whole_, .jobs = size()};
    std::vector<std::string> answers(size());
    std::vector<int> pending;
    if (leads) {
        pipeline_.checkDestination(folder);
        for (int number = 0; number < size(); ++number) {
            answers[number] = archive.find(job(number));
            if (answers[number].empty()) pending.push_back(number);
        }
        results.reused = size() - static_cast<int>(pending.size());
        logInfo(fmt::format("study: {} jobs, of which {} are finished already", size(), results.reused));
    }
    const auto worker = [&](int number) {
        std::optional<Pipeline> made;
        std::string answer = answerOf([&] { return made.emplace(job(number)); }, cancel);
        if (made) archive.keep(*made, answer);
        logDetail(fmt::format("job {} of {} has ended", number + 1, size()));
        return answer;
    };
    const Guard guard(*executor);
    std::vector<std::string> fresh = guard([&] { return executor->run(pending, worker); });
    if (!leads) return std::nullopt;
    guard.expect("answers", std::ssize(fresh), std::ssize(pending));
    for (std::size_t i = 0; i < pending.size(); ++i) answers[pending[i]] = std::move(fresh[i]);

    for (int point = 0; point < points_; ++point) {
        Quantities& labels = results.points.emplace_back();
        for (const Options& value : valuesAt(point)) {
            const std::string name = options_["sweep"].members()[labels.size()].first;
            Quantity& label = labels.emplace_back(Quantity{name});
            label.value = value.isText() ? value.text() : jsonText(value.json());
            if (value.json().is_number()) label.value = value.number();
        }
    }
    for (int number = 0; number < size(); ++number) {
        if (answers[number].empty()) ++results.unfinished;
        if (!answers[number].empty()) addAnswer(answers[number], labelsOf(number), results);
    }
    summarize(results);
    narrowFigures(options_["figures"], results);
    if (std::ranges::all_of(results.rows, [](const StudyResults::Row& row) { return row.failed == row.runs; }))
        return results;
    StagedFolder staged(folder);
    for (const auto& writer : writersOf(pipeline_.registry(), whole_)) {
        if (const auto* own = dynamic_cast<const WritesStudies*>(writer.get()))
            Guard{*writer}([&] { own->writeStudy(results, staged); });
    }
    results.files = staged.commit();
    return results;
}

} // namespace lenz
