#pragma once

#include <lenz/runner/pipeline.hpp>

namespace CLI { // NOLINT(readability-identifier-naming): it is CLI11's.
class App;
}

namespace lenz::cli {

constexpr int exitDone = 0;
constexpr int exitFailed = 1;
constexpr int exitBadInput = 2;

// Each command gives the exit status, or throws.

int run(const Pipeline& pipeline, const std::filesystem::path& folder, bool resume, bool showProgress);
int study(const Pipeline& pipeline, const std::filesystem::path& folder);
/// `source` may be empty, for the pipeline's file. `patience` is the seconds to wait for it to grow.
int stream(const Pipeline& pipeline, std::filesystem::path source, const std::filesystem::path& folder,
           double patience);
int simulate(const Pipeline& pipeline, const std::filesystem::path& folder);
int check(const Pipeline& pipeline);
int verifyAndReport(const Pipeline& pipeline);

/// `kind` may be empty.
int list(const Registry& registry, const std::string& kind);
int describe(const Registry& registry, const std::string& name);
int schema(const Registry& registry);
int reference(const Registry& registry, const std::filesystem::path& folder);

int newPlugin(const Registry& registry, const std::filesystem::path& place, const std::string& kind);
[[nodiscard]] std::vector<std::string> scaffoldKinds();

int manual(const CLI::App& app);
/// `command` may be empty.
int completions(const CLI::App& app, const Registry& registry, const std::string& command);

} // namespace lenz::cli
