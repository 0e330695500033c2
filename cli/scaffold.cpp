#include "commands.hpp"
#include "files.hpp"

#include <lenz/version.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cli {
namespace {

/// A file of sdk/templates. Those without a kind are part of every project.
struct Template {
    std::string_view kind;
    std::string_view name;
    std::string_view text;
};

const std::vector<Template> templates{
#include "templates.inc"
};

std::string replaced(std::string text, const std::string& mark, const std::string& value) {
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at + value.size()))
        text.replace(at, mark.size(), value);
    return text;
}

void checkName(const Registry& registry, const std::string& name, const std::string& kind) {
    const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
    if (name.empty() || name.size() > 64 || std::isalpha(static_cast<unsigned char>(name.front())) == 0 ||
        !std::ranges::all_of(name, plain)) {
        throw InputError(fmt::format(
            "\"{}\" cannot name a type: it needs a letter, and then up to 63 letters, digits, - or _.", name));
    }
    for (const Registry::Entry& entry : registry.entries()) {
        if (entry.library.stem() == name) {
            throw InputError(
                fmt::format("installing it would replace {}. Choose another name.", entry.library.string()));
        }
        if (entry.kind != kind || entry.name != name) continue;
        throw InputError(fmt::format("the {} \"{}\" exists already, in {}. Choose another name.", kind, name,
                                     entry.library.string()));
    }
}

} // namespace

std::vector<std::string> scaffoldKinds() {
    std::vector<std::string> kinds;
    for (const Template& file : templates) {
        if (file.name == "plugin.cpp") kinds.emplace_back(file.kind);
    }
    return kinds;
}

int newPlugin(const Registry& registry, const std::filesystem::path& place, const std::string& kind) {
    if (std::ranges::count(scaffoldKinds(), kind) == 0)
        throw InputError(
            fmt::format("--kind: there is no template for \"{}\". {}", kind, suggest(kind, scaffoldKinds())));
    const std::filesystem::path folder = place.has_filename() ? place : place.parent_path();
    const std::string name = folder.filename();
    checkName(registry, name, kind);

    const std::string release(version().substr(0, version().rfind('.')));
    Files files;
    for (const Template& file : templates) {
        if (!file.kind.empty() && file.kind != kind) continue;
        files[std::string(file.name)] =
            replaced(replaced(replaced(std::string(file.text), "@NAME@", name), "@KIND@", kind), "@VERSION@", release);
    }
    writeNewFolder(folder, files);
    fmt::print("Wrote the {} \"{}\" in {}. There, run:\n\n"
               "    cmake -B build && cmake --build build && ctest --test-dir build\n"
               "    lenz run pipeline.json --plugins build\n",
               kind, name, folder.string());
    return exitDone;
}

} // namespace lenz::cli
