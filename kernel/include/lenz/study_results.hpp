#pragma once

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
    std::vector<std::string> figures;         ///< Their names, in the order to show them.
    std::map<std::string, std::string> units; ///< Of every figure, by its name.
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

} // namespace lenz
