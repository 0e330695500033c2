#include "arguments.hpp"
#include "commands.hpp"

#include <lenz/guard.hpp>
#include <lenz/log.hpp>
#include <lenz/permission.hpp>
#include <lenz/runner/conversion.hpp>

#include <malloc.h>

#include <csignal>
#include <iostream>

namespace lenz::cli {
namespace {

int convertFile(const Registry& registry, const Arguments& arguments) {
    std::vector<std::string> settings = arguments.choices;
    settings.insert(settings.end(), arguments.settings.begin(), arguments.settings.end());
    for (const auto& file : convert(registry, arguments.subject, arguments.converted, settings, arguments.force))
        std::cout << "Wrote " << file.string() << '\n';
    return exitDone;
}

int execute(const CLI::App& app, const Arguments& arguments) {
    const std::string& command = app.get_subcommands().front()->get_name();
    if (command == "manual") return manual(app);

    setVerbosity(arguments.quiet ? Verbosity::Quiet : arguments.verbose ? Verbosity::Detailed : Verbosity::Normal);
    if (arguments.threads > 0) setThreads(arguments.threads);
    allowPrograms(arguments.allowPrograms);
    std::vector<std::filesystem::path> places = Registry::standardPlaces();
    places.insert(places.begin(), arguments.plugins.begin(), arguments.plugins.end());
    const Registry registry(places);
    if (command == "list") return list(registry, arguments.subject);
    if (command == "describe") return describe(registry, arguments.subject);
    if (command == "schema") return schema(registry);
    if (command == "reference") return reference(registry, arguments.subject);
    if (command == "new-plugin") return newPlugin(registry, arguments.subject, arguments.kind);
    if (command == "completions") return completions(app, registry, arguments.subject);

    if (command == "convert") return convertFile(registry, arguments);

    const Pipeline pipeline = Pipeline::fromFile(registry, arguments.subject, arguments.settings);
    for (const std::string& fault : registry.faults()) logWarning(fault);
    if (command == "check") return check(pipeline);
    if (command == "verify") return verifyAndReport(pipeline);
    if (command == "simulate") return simulate(pipeline, arguments.output);
    if (command == "stream") return stream(pipeline, arguments.frames, arguments.series, arguments.patience);
    if (pipeline.options()["study"].given()) return study(pipeline, arguments.output);
    return run(pipeline, arguments.output, arguments.resume, !arguments.quiet);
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
            for (const CLI::App* command : listedCommands(app)) commands.push_back(command->get_name());
            throw InputError("unknown command \"" + std::string(argv[1]) + "\". " + suggest(argv[1], commands));
        }
        return app.exit(error) == 0 ? exitDone : exitBadInput;
    }
    return execute(app, arguments);
}

} // namespace
} // namespace lenz::cli

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN); // A limit on the size of files then fails a write, as a full disk does.
    // Freed memory is kept for the next picture or step, since fresh pages cost more than most work on them.
    mallopt(M_MMAP_THRESHOLD, 16 << 20); // NOLINT(concurrency-mt-unsafe): there is one thread.
    mallopt(M_TRIM_THRESHOLD, 32 << 20); // NOLINT(concurrency-mt-unsafe)
    try {
        return lenz::cli::parseAndExecute(argc, argv);
    } catch (const lenz::InputError& error) {
        std::cerr << error.what() << '\n';
        return lenz::cli::exitBadInput;
    } catch (...) {
        std::cerr << "lenz: " << lenz::currentFailure() << '\n';
        return lenz::cli::exitFailed;
    }
}
