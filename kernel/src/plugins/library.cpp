#include "library.hpp"

#include <lenz/guard.hpp>

#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <fmt/core.h>
#include <link.h>
#include <nlohmann/json.hpp>

#include <cstring>
#include <fstream>
#include <set>

namespace lenz {
namespace {

constexpr const char* entrySymbol = "lenz_plugin";

void checkAbi(const Abi& theirs, const std::filesystem::path& library) {
    const auto compare = [&](std::uint32_t Abi::* member, const char* what) {
        if (theirs.*member == Abi{}.*member) return;
        throw InputError(
            fmt::format("{}: built for another ABI: its {} is {}, and this program's is {}. Rebuild it with "
                        "lenz_add_plugin() against this version of Lenz.",
                        library.string(), what, theirs.*member, Abi{}.*member));
    };
    compare(&Abi::lenz, "Lenz ABI number");
    compare(&Abi::standardLibrary, "C++ library ABI");
    compare(&Abi::eigen, "Eigen version");
    compare(&Abi::heapAlignment, "Eigen heap alignment");
    compare(&Abi::staticAlignment, "Eigen static alignment");
}

std::filesystem::path manifestOf(std::filesystem::path library) { return library.replace_extension(".json"); }

/// The dynamic linker would map a library that was cut short, and crash on reading it. Its sections' table comes last.
void checkLength(const std::filesystem::path& library) {
    ElfW(Ehdr) header{};
    std::ifstream stream(library, std::ios::binary);
    if (!stream.read(reinterpret_cast<char*>(&header), sizeof header)) return;
    if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return;
    if (file_size(library) < header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize)
        throw InputError(library.string() + ": cannot be loaded: the file is cut short.");
}

const PluginEntry& entryOf(const std::filesystem::path& library) {
    checkLength(library);
    namespace mode = boost::dll::load_mode;
    // Objects, exceptions and OpenMP threads outlive any owner of the handle, so the library is never unloaded.
    const auto neverUnload = static_cast<mode::type>(RTLD_NODELETE); // NOLINT(*EnumCastOutOfRange): it is a bit mask.
    std::error_code failure;
    const boost::dll::shared_library handle(std::filesystem::absolute(library), failure,
                                            mode::rtld_now | mode::rtld_local | neverUnload);
    if (failure) {
        const char* cause = dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps it for each thread.
        throw InputError(
            fmt::format("{}: cannot be loaded: {}.", library.string(), cause != nullptr ? cause : failure.message()));
    }
    if (!handle.has(entrySymbol)) {
        throw InputError(fmt::format("{}: not a Lenz plugin: it lacks the symbol {}.", library.string(), entrySymbol));
    }
    const auto& entry = handle.get<const PluginEntry>(entrySymbol);
    checkAbi(entry.abi, library);
    return entry;
}

} // namespace

std::vector<ComponentType> loadLibrary(const std::filesystem::path& library) {
    Registrar registrar;
    try {
        entryOf(library).declare(registrar);
    } catch (const InputError&) {
        throw;
    } catch (...) {
        throw InputError(fmt::format("{}: failed to declare its types: {}", library.string(), currentFailure()));
    }
    std::set<std::pair<std::string, std::string>> declared;
    for (const ComponentType& type : registrar.types()) {
        if (declared.emplace(type.kind, type.name).second) continue;
        throw InputError(fmt::format("{}: declares the {} \"{}\" twice.", library.string(), type.kind, type.name));
    }
    return registrar.types();
}

void writeManifest(const std::filesystem::path& library) {
    Json types = Json::array();
    for (const ComponentType& type : loadLibrary(library)) {
        types.push_back(
            {{"kind", type.kind}, {"name", type.name}, {"summary", type.summary}, {"priority", type.priority}});
    }
    std::ofstream stream(manifestOf(library));
    stream << Json{{"abi", Abi{}.lenz}, {"types", types}}.dump(2) << '\n' << std::flush;
    if (!stream) throw InputError(manifestOf(library).string() + ": cannot be written.");
}

std::optional<std::vector<Registry::Entry>> readManifest(const std::filesystem::path& library) {
    std::ifstream stream(manifestOf(library));
    try {
        const Json manifest = Json::parse(stream);
        if (manifest.at("abi") != Abi{}.lenz) return std::nullopt;
        std::vector<Registry::Entry> entries;
        for (const Json& type : manifest.at("types")) {
            entries.push_back({type.at("kind"), type.at("name"), type.at("summary"), type.at("priority"), library});
        }
        return entries;
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

std::filesystem::path bundledPlugins() {
    return std::filesystem::canonical(boost::dll::this_line_location()).parent_path() / "lenz";
}

} // namespace lenz
