#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lenz {

enum class Verbosity : std::uint8_t { Quiet, Normal, Detailed };

/// Logs go to standard error. All of these functions are safe to call concurrently.
void setVerbosity(Verbosity verbosity);
void logDetail(const std::string& message);
void logInfo(const std::string& message);

/// Shown once, however often it is raised, and kept in the results.
void logWarning(const std::string& message);

/// The warnings raised since the last call.
[[nodiscard]] std::vector<std::string> takeWarnings();

/// While it lives, this thread shows nothing, and its warnings are kept apart from those of others.
class PrivateLog {
public:
    PrivateLog();
    ~PrivateLog();
    PrivateLog(const PrivateLog&) = delete;
    PrivateLog& operator=(const PrivateLog&) = delete;

private:
    std::vector<std::string> warnings_;
};

} // namespace lenz
