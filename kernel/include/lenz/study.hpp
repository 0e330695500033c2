#pragma once

#include <lenz/pipeline.hpp>
#include <lenz/writer.hpp>

namespace lenz {

struct StudyResults {
    /// What one method gave in one job. A job that failed before its methods has one, without a method's name.
    struct Run {
        std::size_t point; ///< Of the sweep.
        std::string file;  ///< Empty unless the study has files.
        int repeat = 1;
        std::string method;
        std::string status;
        std::string reason;
        std::map<std::string, double> figures;
    };

    struct Statistic {
        double mean;
        double spread; ///< The standard deviation of the runs; NaN for a single one.
    };

    /// The runs of one method at one point.
    struct Row {
        std::size_t point;
        std::string method;
        int runs = 0;
        int failed = 0; ///< These count in no statistic.
        std::map<std::string, Statistic> figures;
    };

    std::string title;
    Options pipeline;
    std::vector<std::string> warnings;
    /// For each point of the sweep, the value of each option that is swept: a number, or else a text.
    std::vector<Quantities> points;
    std::vector<std::string> figures; ///< Their names, in the order to show them.
    std::vector<Run> runs;
    std::vector<Row> rows;
    std::vector<std::filesystem::path> files; ///< Those that were written: none if every run failed.
    int jobs = 0;
    int reused = 0;     ///< Jobs that an earlier start had finished.
    int unfinished = 0; ///< Jobs that a cancellation left.
};

/// A writer that can write studies too.
class WritesStudies {
public:
    virtual ~WritesStudies() = default;

    virtual void writeStudy(const StudyResults& study, Folder& folder) const = 0;
};

/// The jobs of a pipeline's section "study": one for each point of its sweep, each file and each repeat.
class Study {
public:
    /// Validates every point. Throws InputError.
    explicit Study(const Pipeline& pipeline);

    [[nodiscard]] static Option declaration();

    [[nodiscard]] int size() const;
    [[nodiscard]] Pipeline job(int number) const;

    /// Does the jobs that `folder` does not hold yet, each on one thread, and writes the results there. A job that
    /// fails stops no other. Gives nothing in a process that does not lead.
    [[nodiscard]] std::optional<StudyResults> run(const std::filesystem::path& folder,
                                                  const std::atomic<bool>* cancel = nullptr) const;

private:
    /// Which of each option's values a point has.
    [[nodiscard]] std::vector<Options> valuesAt(int point) const;
    [[nodiscard]] int jobsPerPoint() const;
    [[nodiscard]] StudyResults::Run labelsOf(int number) const;

    Pipeline pipeline_; ///< Without its study.
    Options whole_;
    Options options_;
    std::vector<std::filesystem::path> files_;
    int points_ = 1;
};

} // namespace lenz
