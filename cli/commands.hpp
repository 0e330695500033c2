#pragma once

#include <lenz/pipeline.hpp>

namespace lenz::cli {

constexpr int exitDone = 0;
constexpr int exitFailed = 1;
constexpr int exitBadInput = 2;

// Each command gives the exit status, or throws.

int run(const Pipeline& pipeline, const std::filesystem::path& folder, bool showProgress);
int simulate(const Pipeline& pipeline, const std::filesystem::path& folder);
int check(const Pipeline& pipeline);

/// `kind` may be empty.
int list(const Registry& registry, const std::string& kind);
int describe(const Registry& registry, const std::string& name);

} // namespace lenz::cli
