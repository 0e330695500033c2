#pragma once

#include <lenz/registry.hpp>
#include <lenz/results.hpp>

#include <atomic>

namespace lenz {

class Algorithm;
class Monitor;
class Problem;
struct Experiment;
struct Outcome;

/// How a caller follows and stops a run.
struct Observer {
    std::function<void(const std::string& method, int iteration, double chi2)> progress;
    const std::atomic<bool>* cancel = nullptr;
    /// If set, it is called in place of each method's `algorithm.run(problem, monitor)`.
    std::function<Outcome(const std::string& method, const Algorithm& algorithm, const Problem& problem,
                          Monitor& monitor)>
        intercept;
    /// If not empty, the folder where a checkpoint is kept as the run goes. `Pipeline::write` removes it from there,
    /// unless a method was cancelled or ran out of iterations.
    std::filesystem::path checkpoints;
    /// Go on from that checkpoint, if there is one.
    bool resume = false;
};

/// The size of a pipeline's work.
struct Workload {
    Index data = 0;
    Index parameters = 0;
    Index methods = 0;
    double bytes = 0;
    Quality quality; ///< As far as it is known without solving.
};

/// A validated pipeline. All methods throw InputError for what the user can fix.
class Pipeline {
public:
    /// Each of `settings` is "a.b.0.c=VALUE". The registry must outlive the pipeline and its results.
    [[nodiscard]] static Pipeline fromFile(const Registry& registry, const std::filesystem::path& file,
                                           const std::vector<std::string>& settings = {});
    /// Paths in `json` are relative to the working directory.
    [[nodiscard]] static Pipeline fromText(const Registry& registry, const std::string& json,
                                           const std::vector<std::string>& settings = {});

    /// The sections of a pipeline.
    [[nodiscard]] static Option declaration();

    /// The same pipeline with further settings. Their paths are relative to the working directory or, if `place` is
    /// given, to the file in which that part of the pipeline was written.
    [[nodiscard]] Pipeline with(const std::vector<std::string>& settings, const std::string& place = "") const;

    /// The same pipeline on measurements in memory, in place of any files. `references` are none, a frame of the
    /// background, or a low and a high frame.
    [[nodiscard]] Pipeline withData(Dataset data, std::vector<Dataset> references = {}) const;

    /// With defaults filled in.
    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const Registry& registry() const { return *registry_; }

    /// Those in memory, or else in the data file. Nothing if there are neither.
    [[nodiscard]] std::optional<Dataset> measurements() const;

    /// Reads the data, makes the mesh and wires every method, but solves nothing.
    [[nodiscard]] Workload check() const;

    /// The model that simulation uses, and its parameters at the truth.
    [[nodiscard]] std::pair<std::shared_ptr<const ForwardModel>, Vector> forwardModel() const;

    /// Solves the forward problem, at the truth if there is one.
    [[nodiscard]] Results simulate() const;

    /// Runs every method. One that fails does not stop the others.
    [[nodiscard]] Results run(const Observer& observer = {}) const;

    /// Refuses a folder that cannot take this pipeline's results, and tidies what a killed run left there. Call it
    /// before the work.
    void checkDestination(const std::filesystem::path& folder) const;

    /// Replaces the earlier results in `folder`, wholly or not at all, and leaves other files alone.
    /// If every method failed, earlier results stay, and nothing is written. Gives the files.
    std::vector<std::filesystem::path> write(const Results& results, const std::filesystem::path& folder) const;

private:
    friend class Stream;
    friend class Study;

    Pipeline(const Registry& registry, Options options, std::string title);
    [[nodiscard]] Results emptyResults() const;
    /// All but the methods'.
    [[nodiscard]] Results resultsOf(const Experiment& experiment) const;

    const Registry* registry_;
    Options options_;
    std::string title_;
    std::vector<Dataset> inMemory_; ///< The data, then the references.
};

/// Sets the number of threads for everything, the libraries in plugins included.
void setThreads(int count);

} // namespace lenz
