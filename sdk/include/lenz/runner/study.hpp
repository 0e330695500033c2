#pragma once

#include <lenz/runner/pipeline.hpp>
#include <lenz/study_results.hpp>

namespace lenz {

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
