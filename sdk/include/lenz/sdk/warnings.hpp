#pragma once

#include <string>
#include <vector>

namespace lenz {

/// Groups of warnings that differ only in their numbers, as those of a study's jobs and a stream's frames tend to.
[[nodiscard]] std::vector<std::vector<std::string>> groupAlike(const std::vector<std::string>& warnings);

} // namespace lenz
