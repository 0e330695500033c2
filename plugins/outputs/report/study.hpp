#pragma once

#include <lenz/study_results.hpp>

namespace lenz::report {

/// The table, the failures and, where the first option that is swept is a number, each figure against it.
[[nodiscard]] std::string studyPage(const StudyResults& study);

} // namespace lenz::report
