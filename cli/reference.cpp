#include "catalogue.hpp"
#include "commands.hpp"
#include "files.hpp"

#include <fmt/format.h>

namespace lenz::cli {
namespace {

constexpr std::string_view origin = "`lenz reference` writes this page from the options' declarations.";

std::string escapedForTable(const std::string& text) {
    std::string result;
    for (const char c : text) result += c == '|' || c == '*' || c == '<' ? std::string{'\\', c} : std::string{c};
    return result;
}

void addOptionRows(std::string& table, const std::vector<Option>& options, const std::string& prefix);

/// The rows for the members of the objects that the option at `path` may hold.
void addMemberRows(std::string& table, const Option& option, const std::string& path) {
    if (option.type == Option::Type::Object) {
        addOptionRows(table, option.parts, path + ".");
        return;
    }
    for (const Option& part : option.parts) {
        switch (option.type) {
        case Option::Type::Tagged: addMemberRows(table, part, fmt::format("{}({})", path, part.name)); break;
        case Option::Type::List: addMemberRows(table, part, path + "[]"); break;
        case Option::Type::Map: addMemberRows(table, part, path + ".NAME"); break;
        default: addMemberRows(table, part, path);
        }
    }
}

void addOptionRows(std::string& table, const std::vector<Option>& options, const std::string& prefix) {
    for (const Option& option : options) {
        const bool shown = !option.fallback.empty() && option.fallback != "{}";
        const std::string fallback = shown ? "`" + option.fallback + "`" : "";
        table += fmt::format("| `{}{}` | {} | {} | {} | {} |\n", prefix, option.name, escapedForTable(option.rule()),
                             option.unit, option.required ? "required" : fallback, escapedForTable(option.help));
        addMemberRows(table, option, prefix + option.name);
    }
}

std::string tableOf(const std::vector<Option>& options) {
    if (options.empty()) return "It has no options.\n";
    std::string table = "| Option | Value | Unit | Default | Meaning |\n|---|---|---|---|---|\n";
    addOptionRows(table, options, "");
    return table;
}

} // namespace

int reference(const Registry& registry, const std::filesystem::path& folder) {
    const Option pipeline = pipelineWithShapes();
    Files pages{
        {"pipeline.md", fmt::format("# pipeline\n\n{} {}\n\n{}", pipeline.help, origin, tableOf(pipeline.parts))}};
    std::string index = fmt::format(
        "# Reference\n\n{}\nIn an option's name, `[]` stands for each element of a list, `NAME` for a name of your "
        "choice, and `(form)` for one of\nseveral forms.\n\n| Page | Types |\n|---|---|\n| [pipeline](pipeline.md) | "
        "its sections |\n",
        origin);
    for (const auto& [kind, types] : loadCatalogue(registry)) {
        std::string& page = pages[kind + ".md"] = fmt::format("# {}\n\n{}\n", kind, origin);
        std::vector<std::string> links;
        for (const ComponentType& type : types) {
            page += fmt::format("\n## {}\n\n{}\n\n{}", type.name, type.summary, tableOf(type.options));
            links.push_back(fmt::format("[`{0}`]({1}.md#{0})", type.name, kind));
        }
        index += fmt::format("| [{0}]({0}.md) | {1} |\n", kind, fmt::join(links, ", "));
    }
    pages["README.md"] = index;
    writeNewFolder(folder, pages);
    fmt::print("Wrote {} pages in {}.\n", pages.size(), folder.string());
    return exitDone;
}

} // namespace lenz::cli
