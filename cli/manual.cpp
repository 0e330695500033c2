// What the command line's declaration says, for man and for the shell.

#include "arguments.hpp"
#include "commands.hpp"

#include <lenz/version.hpp>

#include <fmt/format.h>

#include <set>

namespace lenz::cli {
namespace {

constexpr std::string_view manualHead = R"(.SH NAME
lenz \- solve low-frequency electromagnetic inverse problems
.SH SYNOPSIS
.B lenz
.I command
.RI [ options ]
.SH DESCRIPTION
A pipeline is a JSON file that names a model, its data and the methods that fit one to the other.
Each of these comes from a plugin.
Results go to a folder, and logs to standard error.
)";

constexpr std::string_view manualTail = R"(.SH ENVIRONMENT
.TP
.B LENZ_PLUGIN_PATH
Folders of plugins, parted by colons.
They are searched after those of
.B \-\-plugins
and before the installed one.
.SH FILES
Under the installation's prefix:
.TP
.I lib/lenz
The plugins.
.TP
.I share/lenz
Ready pipelines, examples and the JSON Schema.
.TP
.I share/doc/lenz
The manual.
.SH EXAMPLES
.nf
lenz run /usr/share/lenz/configs/demo.json \-o results
lenz run tank.json \-\-set methods.smooth.regularizer=tv
lenz new\-plugin probe \-\-kind model
.fi
)";

std::string roff(const std::string& text) {
    std::string result;
    for (const char c : text) result += c == '-' ? "\\-" : c == '`' ? "\"" : std::string{c};
    return result;
}

void printManualOptions(const CLI::App& command) {
    for (const CLI::Option* option : command.get_options()) {
        if (option == command.get_help_ptr() && command.get_parent() != nullptr) continue;
        const bool valued = option->nonpositional() && option->get_items_expected_max() > 0;
        const std::string fallback = option->get_default_str();
        fmt::print(".TP\n\\f{}{}\\fR{}\n{}{}.\n", option->nonpositional() ? 'B' : 'I',
                   roff(option->get_name(option->get_positional(), true)),
                   valued ? " \\fI" + roff(option->get_type_name()) + "\\fR" : "", roff(option->get_description()),
                   fallback.empty() ? "" : "; by default, " + roff(fallback));
    }
}

void addFlags(std::set<std::string>& words, const CLI::App& command) {
    for (const CLI::Option* option : command.get_options()) {
        for (const std::string& name : option->get_lnames()) words.insert("--" + name);
    }
}

} // namespace

int manual(const CLI::App& app) {
    fmt::print(".TH LENZ 1 \"\" \"Lenz {}\" \"User Commands\"\n{}.SH COMMANDS\n", version(), manualHead);
    for (const CLI::App* command : listedCommands(app)) {
        fmt::print(".SS lenz {}\n{}.\n", roff(command->get_name()), roff(command->get_description()));
        printManualOptions(*command);
    }
    fmt::print(".SH OPTIONS\n");
    printManualOptions(app);
    fmt::print(".PP\n{}\n{}", app.get_footer(), manualTail);
    return exitDone;
}

int completions(const CLI::App& app, const Registry& registry, const std::string& command) {
    if (command == "kind") {
        fmt::print("{}\n", fmt::join(scaffoldKinds(), "\n"));
        return exitDone;
    }
    std::set<std::string> words;
    addFlags(words, app);
    for (const CLI::App* own : listedCommands(app)) {
        if (command.empty()) words.insert(own->get_name());
        if (command == own->get_name()) addFlags(words, *own);
    }
    if (command == "describe") words.insert("pipeline");
    for (const Registry::Entry& entry : registry.entries()) {
        if (command == "list") words.insert(entry.kind);
        if (command == "describe") words.insert(entry.name);
    }
    fmt::print("{}\n", fmt::join(words, "\n"));
    return exitDone;
}

} // namespace lenz::cli
