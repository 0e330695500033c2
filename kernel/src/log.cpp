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

} // namespace

void setVerbosity(Verbosity verbosity) {
    theLog().logger.set_level(verbosity == Verbosity::Quiet    ? spdlog::level::err
                              : verbosity == Verbosity::Normal ? spdlog::level::info
                                                               : spdlog::level::debug);
}

void logDetail(const std::string& message) { theLog().logger.debug(message); }

void logInfo(const std::string& message) { theLog().logger.info(message); }

void logWarning(const std::string& message) {
    Log& log = theLog();
    const std::scoped_lock lock(log.mutex);
    if (std::ranges::count(log.warnings, message) > 0) return;
    log.warnings.push_back(message);
    log.logger.warn("warning: " + message);
}

std::vector<std::string> takeWarnings() {
    const std::scoped_lock lock(theLog().mutex);
    return std::exchange(theLog().warnings, {});
}

} // namespace lenz
