#pragma once

#include <lenz/runner/study.hpp>

// A job's answer is JSON text, so that it can pass between processes, and wait in a file for a restart.

namespace lenz {

/// Runs a job, on this thread alone. Empty if it was cancelled. Never throws.
[[nodiscard]] std::string answerOf(const std::function<Pipeline()>& job, const std::atomic<bool>* cancel);

/// False for a job that failed before its methods, which is worth another try, and for what is no answer.
[[nodiscard]] bool isFinal(const std::string& answer);

/// Adds the answer's runs, which have these labels, with the names of its figures and its warnings.
void addAnswer(const std::string& answer, const StudyResults::Run& labels, StudyResults& results);

/// Makes the rows from the runs, and keeps each warning once.
void summarize(StudyResults& results);

} // namespace lenz
