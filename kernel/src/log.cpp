#include <lenz/log.hpp>

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <utility>

namespace lenz {
namespace {

struct Log {
    Log() {
        // On a terminal, first erase the progress line.
        logger.set_pattern(isatty(STDERR_FILENO) != 0 ? "\r\033[K%v" : "%v");
    }

    spdlog::logger logger{"lenz", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
    std::mutex mutex;
    std::vector<std::string> warnings;
};

Log& theLog() {
    static Log log;
    return log;
}

thread_local std::vector<std::string>* privateWarnings = nullptr;

} // namespace

PrivateLog::PrivateLog() { privateWarnings = &warnings_; }
PrivateLog::~PrivateLog() { privateWarnings = nullptr; }

void setVerbosity(Verbosity verbosity) {
    theLog().logger.set_level(verbosity == Verbosity::Quiet    ? spdlog::level::err
                              : verbosity == Verbosity::Normal ? spdlog::level::info
                                                               : spdlog::level::debug);
}

void logDetail(const std::string& message) {
    if (privateWarnings == nullptr) theLog().logger.debug(message);
}

void logInfo(const std::string& message) {
    if (privateWarnings == nullptr) theLog().logger.info(message);
}

void logWarning(const std::string& message) {
    constexpr std::size_t mostKept = 200; // A stream may raise them without end.
    Log& log = theLog();
    const std::scoped_lock lock(log.mutex);
    std::vector<std::string>& warnings = privateWarnings != nullptr ? *privateWarnings : log.warnings;
    if (std::ranges::count(warnings, message) > 0) return;
    if (warnings.size() < mostKept) warnings.push_back(message);
    if (privateWarnings == nullptr) log.logger.warn("warning: " + message);
}

std::vector<std::string> takeWarnings() {
    const std::scoped_lock lock(theLog().mutex);
    return std::exchange(privateWarnings != nullptr ? *privateWarnings : theLog().warnings, {});
}

} // namespace lenz
