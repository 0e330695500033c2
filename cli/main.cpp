#include "commands.hpp"

#include <lenz/log.hpp>

#include <CLI/CLI.hpp>

#include <iostream>

namespace lenz::cli {
namespace {

struct Arguments {
    std::string subject; ///< The pipeline, kind or type.
    std::string output = "lenz-results";
    std::vector<std::string> settings;
    std::vector<std::string> plugins;
    int threads = 0;
    bool quiet = false;
    bool verbose = false;
};

void declareCommands(CLI::App& app, Arguments& arguments) {
    app.set_version_flag("--version", "lenz " + std::string(version()));
    app.require_subcommand(1)->fallthrough();
    app.footer("Exit status: 0 done, 1 a method failed, 2 bad input.");
    app.add_option("--plugins", arguments.plugins, "Look here for plugins first")
        ->type_name("DIR")
        ->allow_extra_args(false);
    app.add_option("--threads", arguments.threads, "Use this many threads; by default, all cores")
        ->check(CLI::Range(1, 4096));
    app.add_flag("-q,--quiet", arguments.quiet, "Log nothing but errors");
    app.add_flag("-v,--verbose", arguments.verbose, "Log details");

    const auto pipelineCommand = [&](const char* name, const char* help) {
        CLI::App* command = app.add_subcommand(name, help);
        command->add_option("pipeline", arguments.subject, "A JSON file; see `lenz describe pipeline`")->required();
        command->add_option("--set", arguments.settings, "Replace part of the pipeline; the value null removes it")
            ->type_name("a.b.0.c=VALUE")
            ->allow_extra_args(false);
        return command;
    };
    for (CLI::App* command : {pipelineCommand("run", "Get the data, run every method and write the results"),
                              pipelineCommand("simulate", "Solve the forward problem alone, at the truth")}) {
        command->add_option("-o,--output", arguments.output, "The folder for the results")->capture_default_str();
    }
    pipelineCommand("check", "Validate a pipeline without solving, and estimate its memory");
    app.add_subcommand("list", "Show the installed types")->add_option("kind", arguments.subject, "Only of this kind");
    app.add_subcommand("describe", "Show a type's options")
        ->add_option("type", arguments.subject, "A type, or \"pipeline\"")
        ->required();
}

int execute(const std::string& command, const Arguments& arguments) {
    setVerbosity(arguments.quiet ? Verbosity::Quiet : arguments.verbose ? Verbosity::Detailed : Verbosity::Normal);
    if (arguments.threads > 0) setThreads(arguments.threads);
    std::vector<std::filesystem::path> places = Registry::standardPlaces();
    places.insert(places.begin(), arguments.plugins.begin(), arguments.plugins.end());
    const Registry registry(places);
    if (command == "list") return list(registry, arguments.subject);
    if (command == "describe") return describe(registry, arguments.subject);

    const Pipeline pipeline = Pipeline::fromFile(registry, arguments.subject, arguments.settings);
    for (const std::string& fault : registry.faults()) logWarning(fault);
    if (command == "check") return check(pipeline);
    if (command == "simulate") return simulate(pipeline, arguments.output);
    return run(pipeline, arguments.output, !arguments.quiet);
}

int parseAndExecute(int argc, char** argv) {
    CLI::App app("Lenz solves low-frequency electromagnetic inverse problems.", "lenz");
    Arguments arguments;
    declareCommands(app, arguments);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() != 0 && app.get_subcommands().empty() && argc > 1 && argv[1][0] != '-') {
            std::vector<std::string> commands;
            for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
            throw InputError("unknown command \"" + std::string(argv[1]) + "\". " + suggest(argv[1], commands));
        }
        return app.exit(error) == 0 ? exitDone : exitBadInput;
    }
    return execute(app.get_subcommands().front()->get_name(), arguments);
}

} // namespace
} // namespace lenz::cli

int main(int argc, char** argv) {
    try {
        return lenz::cli::parseAndExecute(argc, argv);
    } catch (const lenz::InputError& error) {
        std::cerr << error.what() << '\n';
        return lenz::cli::exitBadInput;
    } catch (const std::exception& error) {
        std::cerr << "lenz: " << error.what() << '\n';
    } catch (...) {
        std::cerr << "lenz: a plugin threw an exception of an unknown type.\n";
    }
    return lenz::cli::exitFailed;
}
