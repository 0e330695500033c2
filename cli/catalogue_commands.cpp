#include "catalogue.hpp"
#include "commands.hpp"
#include "table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace lenz::cli {
namespace {

void printOptions(const std::vector<Option>& options, const std::string& indent);

bool hasMembers(const Option& option) {
    return option.type == Option::Type::Object || std::ranges::any_of(option.parts, hasMembers);
}

/// The members of the objects that an option may hold.
void printMembers(const Option& option, const std::string& indent) {
    if (option.type == Option::Type::Object) {
        printOptions(option.parts, indent);
        return;
    }
    const bool severalForms = std::ranges::count_if(option.parts, hasMembers) > 1;
    for (const Option& part : option.parts) {
        if (option.type == Option::Type::Tagged) {
            fmt::print("{}\"{}\": \"{}\"  {}\n", indent, option.key, part.name, part.help);
            printMembers(part, indent + "    ");
        } else if (severalForms) {
            fmt::print("{}As {}:\n", indent, part.rule());
            printMembers(part, indent + "    ");
        } else {
            printMembers(part, indent);
        }
    }
}

void printOptions(const std::vector<Option>& options, const std::string& indent) {
    for (const Option& option : options) {
        std::string facts = option.rule();
        if (!option.unit.empty()) facts += "; in " + option.unit;
        if (option.required) facts += "; required";
        if (!option.fallback.empty() && option.fallback != "{}") facts += "; default " + option.fallback;
        fmt::print("{0}{1}  ({2})\n{0}    {3}\n", indent, option.name, facts, option.help);
        printMembers(option, indent + "    ");
    }
}

} // namespace

int list(const Registry& registry, const std::string& kind) {
    std::map<std::string, Table> kinds;
    for (const Registry::Entry& entry : registry.entries()) kinds[entry.kind].push_back({entry.name, entry.summary});
    std::vector<std::string> names;
    bool found = kind.empty();
    for (auto& [name, rows] : kinds) {
        names.push_back(name);
        if (!kind.empty() && kind != name && kind != name + "s") continue;
        found = true;
        std::ranges::sort(rows);
        fmt::print("{}\n", name);
        printTable(rows, "  ");
    }
    if (!found) throw InputError(fmt::format("unknown kind \"{}\". {}", kind, suggest(kind, names)));
    if (!registry.faults().empty()) throw InputError(fmt::format("{}", fmt::join(registry.faults(), "\n")));
    return exitDone;
}

int describe(const Registry& registry, const std::string& name) {
    if (name == "pipeline") {
        fmt::print("pipeline: {}\n\n", Pipeline::declaration().help);
        printMembers(pipelineWithShapes(), "  ");
        return exitDone;
    }
    std::vector<std::string> names{"pipeline"};
    for (const Registry::Entry& entry : registry.entries()) {
        names.push_back(entry.name);
        if (entry.name != name) continue;
        const ComponentType& type = registry.type(entry.kind, name);
        fmt::print("{} ({}): {}\n\n", name, type.kind, type.summary);
        printOptions(type.options, "  ");
        if (type.options.empty()) fmt::print("  It has no options.\n");
    }
    if (std::ranges::count(names, name) > 0) return exitDone;
    throw InputError(fmt::format("unknown type \"{}\". {}", name, suggest(name, names)));
}

} // namespace lenz::cli
