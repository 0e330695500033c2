#include "arguments.hpp"

#include "commands.hpp"

#include <lenz/version.hpp>

namespace lenz::cli {
namespace {

void declarePipelineCommands(CLI::App& app, Arguments& arguments) {
    const auto add = [&](const char* name, const char* help) {
        CLI::App* command = app.add_subcommand(name, help);
        command->add_option("pipeline", arguments.subject, "A JSON file; see `lenz describe pipeline`")->required();
        command->add_option("--set", arguments.settings, "Replace part of the pipeline; the value null removes it")
            ->type_name("a.b.0.c=VALUE")
            ->allow_extra_args(false);
        return command;
    };
    for (CLI::App* command : {add("run", "Get the data, run every method and write the results"),
                              add("simulate", "Solve the forward problem alone, at the truth")}) {
        command->add_option("-o,--output", arguments.output, "The folder for the results")
            ->type_name("DIR")
            ->capture_default_str();
    }
    app.get_subcommand("run")->add_flag("--resume", arguments.resume, "Go on with the unfinished run in that folder");
    CLI::App* live = add("stream", "Image frame after frame, as they come");
    live->add_option("frames", arguments.frames, "A file, a folder, or - for standard input; by default, data.file");
    live->add_option("-o,--output", arguments.series, "A new folder for the results")
        ->type_name("DIR")
        ->capture_default_str();
    live->add_option("--wait", arguments.patience, "Go on until the file or folder has not grown for so long")
        ->type_name("SECONDS")
        ->check(CLI::NonNegativeNumber.description(""));
    add("check", "Validate a pipeline without solving, and estimate its memory");
    add("verify", "Test the derivatives, repeatability and thread safety of a pipeline's components");
}

void declareConvert(CLI::App& app, Arguments& arguments) {
    CLI::App* command = app.add_subcommand("convert", "Write a data file in another format");
    command->add_option("input", arguments.subject, "A data file, or a folder of frames")->required();
    command->add_option("output", arguments.converted, "Its ending tells the format")->required();
    const auto addSetting = [&](const std::string& name, const char* value, const char* help) {
        const auto keep = [&arguments, name](const std::string& text) {
            arguments.choices.push_back(name + "=" + text);
        };
        command->add_option_function<std::string>("--" + name, keep, help)->type_name(value);
    };
    addSetting("format", "READER", "Of the input; by default, told by content");
    addSetting("order", "ORDER", "Of values that have no labels");
    addSetting("frame", "N", "Only this frame, or the mean of a list or of all");
    addSetting("to", "EXPORTER", "The format of the output");
    command->add_option("--set", arguments.settings, "An option of those, as in format.positions=FILE")
        ->type_name("a.b=VALUE")
        ->allow_extra_args(false);
    command->add_flag("--force", arguments.force, "Replace the output if it exists");
}

void declareCatalogueCommands(CLI::App& app, Arguments& arguments) {
    app.add_subcommand("list", "Show the installed types")->add_option("kind", arguments.subject, "Only of this kind");
    app.add_subcommand("describe", "Show a type's options")
        ->add_option("type", arguments.subject, "A type, or \"pipeline\"")
        ->required();
    app.add_subcommand("schema", "Print a JSON Schema of pipelines with the installed types, for editors");
    app.add_subcommand("reference", "Write the options of the installed types as Markdown pages")
        ->add_option("folder", arguments.subject, "Where the pages go")
        ->required();
}

} // namespace

void declareCommands(CLI::App& app, Arguments& arguments) {
    app.set_version_flag("--version", "lenz " + std::string(version()), "Print the version and exit");
    app.require_subcommand(1)->fallthrough();
    app.footer("Exit status: 0 done, 1 a method, check or plugin failed, 2 bad input.");
    app.add_option("--plugins", arguments.plugins, "Look here for plugins first")
        ->type_name("DIR")
        ->allow_extra_args(false);
    app.add_option("--threads", arguments.threads, "Use this many threads; by default, all cores")
        ->type_name("N")
        ->check(CLI::Range(1, 4096).description(""));
    app.add_flag("--allow-programs", arguments.allowPrograms, "Let the pipeline run the programs that it names");
    app.add_flag("-q,--quiet", arguments.quiet, "Log nothing but errors");
    app.add_flag("-v,--verbose", arguments.verbose, "Log details");

    declarePipelineCommands(app, arguments);
    declareConvert(app, arguments);
    declareCatalogueCommands(app, arguments);
    CLI::App* scaffold = app.add_subcommand("new-plugin", "Write a plugin's CMake project, with a pipeline and a test");
    scaffold->add_option("name", arguments.subject, "Of the new type, and of its folder")->required();
    scaffold->add_option("--kind", arguments.kind, "What the plugin offers")
        ->type_name(CLI::detail::join(scaffoldKinds(), "|"))
        ->capture_default_str();

    app.add_subcommand("manual", "Print the man page")->group("");
    app.add_subcommand("completions", "Print the words that may follow a command")
        ->group("")
        ->add_option("command", arguments.subject, "A command, or \"kind\" for the values of --kind");
}

std::vector<const CLI::App*> listedCommands(const CLI::App& app) {
    return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
}

} // namespace lenz::cli
