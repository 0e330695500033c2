#include "../options/document.hpp"
#include "library.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace lenz {
namespace {

std::vector<std::filesystem::path> librariesIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> libraries;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
        if (file.path().extension() == ".so") libraries.push_back(std::filesystem::absolute(file.path()));
    }
    std::ranges::sort(libraries);
    return libraries;
}

std::shared_ptr<void> make(const Registry& registry, const ComponentType& type, const Options& options,
                           const void* context) {
    const auto entry = std::ranges::find_if(registry.entries(), [&](const Registry::Entry& other) {
        return other.kind == type.kind && other.name == type.name;
    });
    return makeComponent(type, entry->library, options, context);
}

} // namespace

Registry::Registry(const std::vector<std::filesystem::path>& places) {
    for (const std::filesystem::path& place : places) {
        if (!exists(place)) throw InputError(place.string() + ": there is no such plugin or folder of plugins.");
        if (!is_directory(place)) {
            addLibrary(std::filesystem::absolute(place));
            continue;
        }
        for (const std::filesystem::path& library : librariesIn(place)) {
            try {
                addLibrary(library);
            } catch (const InputError& fault) {
                faults_.emplace_back(fault.what());
            }
        }
    }
}

std::vector<std::filesystem::path> Registry::standardPlaces() {
    const char* variable = std::getenv("LENZ_PLUGIN_PATH"); // NOLINT(concurrency-mt-unsafe): Lenz sets no variables.
    std::istringstream list(variable != nullptr ? variable : "");
    std::vector<std::filesystem::path> places;
    for (std::string place; std::getline(list, place, ':');) {
        if (std::filesystem::exists(place)) places.emplace_back(place);
    }
    if (exists(bundledPlugins())) places.push_back(bundledPlugins());
    return places;
}

void Registry::addLibrary(const std::filesystem::path& library) {
    if (auto listed = readManifest(library)) {
        for (Entry& entry : *listed) addEntry(std::move(entry));
        return;
    }
    for (const ComponentType& type : loadLibrary(library)) {
        addEntry({type.kind, type.name, type.summary, type.priority, library});
    }
}

void Registry::add(const Registrar& registrar) {
    for (const ComponentType& type : registrar.types()) {
        addEntry({type.kind, type.name, type.summary, type.priority, {}});
        loaded_.emplace_back(std::filesystem::path(), type);
    }
}

void Registry::addEntry(Entry entry) {
    const auto twin = std::ranges::find_if(
        entries_, [&](const Entry& other) { return other.kind == entry.kind && other.name == entry.name; });
    if (twin == entries_.end()) {
        entries_.push_back(std::move(entry));
    } else if (twin->library != entry.library) {
        logWarning(fmt::format("the {} \"{}\" of {} hides that of {}.", entry.kind, entry.name, twin->library.string(),
                               entry.library.string()));
    }
}

const ComponentType& Registry::type(std::string_view kind, const std::string& name) const {
    const auto matches = [&](const auto& other) { return other.kind == kind && other.name == name; };
    const auto entry = std::ranges::find_if(entries_, matches);
    if (entry == entries_.end()) {
        std::vector<std::string> names;
        for (const Entry& other : entries_) {
            if (other.kind == kind) names.push_back(other.name);
        }
        std::string message = fmt::format("unknown {} \"{}\". {}", kind, name, suggest(name, names));
        if (!message.ends_with('?')) message += " Plugins of your own need --plugins DIR, or LENZ_PLUGIN_PATH.";
        for (const std::string& fault : faults_) message += " It may be in " + fault;
        throw InputError(message);
    }
    const std::scoped_lock lock(mutex_);
    if (std::ranges::none_of(loaded_, [&](const auto& type) { return type.first == entry->library; })) {
        logDetail("loading " + entry->library.string());
        for (ComponentType& type : loadLibrary(entry->library)) loaded_.emplace_back(entry->library, std::move(type));
    }
    for (const auto& [library, type] : loaded_) {
        if (library == entry->library && matches(type)) return type;
    }
    throw InputError(
        fmt::format("{}: lacks the {} \"{}\" that its manifest lists.", entry->library.string(), kind, name));
}

std::vector<std::string> Registry::defaults(std::string_view kind) const {
    std::multimap<int, std::string, std::greater<>> ranked;
    for (const Entry& entry : entries_) {
        if (entry.kind == kind && entry.priority > 0) ranked.emplace(entry.priority, entry.name);
    }
    std::vector<std::string> names;
    names.reserve(ranked.size());
    for (const auto& [priority, name] : ranked) names.push_back(name);
    return names;
}

int Registry::priority(std::string_view kind, const std::string& name) const {
    const auto found =
        std::ranges::find_if(entries_, [&](const Entry& entry) { return entry.kind == kind && entry.name == name; });
    return found == entries_.end() ? 0 : found->priority;
}

Options Registry::parse(const std::string& json, const Option& declaration,
                        const std::vector<std::string>& settings) const {
    Document written = parseDocument(json, {declaration.name, std::filesystem::current_path()});
    written.registry = this;
    return settle(std::move(written), settings, declaration);
}

Options Registry::parseFile(const std::filesystem::path& file, const Option& declaration,
                            const std::vector<std::string>& settings) const {
    Document written = readDocument(file);
    written.registry = this;
    return settle(std::move(written), settings, declaration);
}

std::shared_ptr<void> Registry::createPlain(std::string_view kind, const std::string& name, const void* context) const {
    return make(*this, type(kind, name), parse(Json(name).dump(), option::component(name, "", kind)), context);
}

std::shared_ptr<void> Registry::createChosen(std::string_view kind, const Options& choice, const void* context) const {
    std::string refusals;
    for (const std::string& name : choice.given() ? std::vector{choice["type"].text()} : defaults(kind)) {
        try {
            return choice.given() ? make(*this, type(kind, name), choice, context) : createPlain(kind, name, context);
        } catch (const Unsupported& refusal) {
            refusals += fmt::format("{}\"{}\" cannot be used: {}", refusals.empty() ? "" : " ", name, refusal.what());
        }
    }
    throw choice.error(refusals.empty() ? fmt::format("no default {} is installed.", kind) : refusals);
}

} // namespace lenz
