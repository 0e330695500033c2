#pragma once

#include <CLI/CLI.hpp>

namespace lenz::cli {

struct Arguments {
    std::string subject; ///< The pipeline, kind, type or name.
    std::string output = "lenz-results";
    std::string frames; ///< What `stream` reads.
    std::string series = "lenz-series";
    std::string converted; ///< The file that `convert` writes.
    std::string kind = "model";
    std::vector<std::string> settings;
    std::vector<std::string> choices; ///< The settings that `convert` has flags for.
    std::vector<std::string> plugins;
    double patience = 0;
    int threads = 0;
    bool allowPrograms = false;
    bool resume = false;
    bool force = false;
    bool quiet = false;
    bool verbose = false;
};

/// The one declaration of the command line. The help, the man page and the shell's completion all come from it.
void declareCommands(CLI::App& app, Arguments& arguments);

/// Those that are meant for people.
[[nodiscard]] std::vector<const CLI::App*> listedCommands(const CLI::App& app);

} // namespace lenz::cli
