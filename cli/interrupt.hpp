#pragma once

#include <atomic>
#include <csignal>

namespace lenz::cli {

inline std::atomic<bool> interrupted = false;

/// From now on, the first Ctrl-C or SIGTERM only sets `interrupted`. A second one ends the program.
inline void stopGently() {
    for (const int signal : {SIGINT, SIGTERM}) {
        std::signal(signal, [](int received) {
            interrupted = true;
            std::signal(received, SIG_DFL);
        });
    }
}

} // namespace lenz::cli
