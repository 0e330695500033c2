// The libFuzzer targets: one for each reader that has seeds, one for meshes and one for pipelines. LENZ_FUZZ names one,
// and so does its folder of seeds. Whatever the bytes, a parser must give a consistent answer or an InputError.

#include "../../sdk/src/runner/checked.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/dataset.hpp>
#include <lenz/log.hpp>
#include <lenz/order.hpp>
#include <lenz/runner/pipeline.hpp>
#include <lenz/sdk/channel_files.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/series.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>

#include <cstdlib>

namespace lenz::fuzz {
namespace {

namespace fs = std::filesystem;

using Target = std::function<void(const std::string& bytes)>;

/// A reader at its defaults, and with the options that lead further into it.
std::vector<std::shared_ptr<const Reader>> readersOf(const Registry& registry, const std::string& name,
                                                     const fs::path& positions) {
    const std::map<std::string, std::string> further{
        {"area", R"("area": 1, "length": 1, "drive_turns": 1, "sense_turns": 1)"},
        {"frequency", R"("frequency": 1000)"},
        {"positions", fmt::format(R"("positions": "{}", "error": {{}})", positions.string())},
        {"spacing", R"("spacing": 1, "reciprocals": {})"}};
    std::vector<std::shared_ptr<const Reader>> readers{registry.createNamed<Reader>(name)};
    for (const Option& option : registry.type(Reader::kind, name).options) {
        if (!further.contains(option.name)) continue;
        const std::string choice = fmt::format(R"({{"type": "{}", {}}})", name, further.at(option.name));
        readers.push_back(registry.create<Reader>(registry.parse(choice, option::component("", "", Reader::kind))));
    }
    return readers;
}

template <class Action> void allowingRefusal(Action action) {
    try {
        action();
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): a refusal is a right answer.
    }
}

/// The file bears the name of a seed, since some readers heed it. What follows a form feed in a text is the file that
/// goes with it: its positions, or its tables.
Target readerTarget(const Registry& registry, const std::string& name) {
    const fs::path file = fs::directory_iterator(fs::path(LENZ_SEEDS) / name)->path().filename();
    const auto folder = std::make_shared<PrivateFolder>();
    const std::string companion = tablesFile(file);
    folder->write(companion, "");
    return [=, readers = readersOf(registry, name, folder->path() / companion),
            order = registry.createNamed<Order>("eidors")](const std::string& bytes) {
        const std::size_t end = bytes.find('\0') == std::string::npos ? bytes.find('\f') : std::string::npos;
        folder->write(file, bytes.substr(0, end));
        folder->write(companion, end == std::string::npos ? "{}" : bytes.substr(end + 1));
        std::ignore = readers.front()->recognizes(folder->path() / file);
        if (const auto* cutter = dynamic_cast<const Sequential*>(readers.front().get())) {
            if (cutter->headerLength(bytes) > bytes.size() || cutter->frameLength(bytes) > bytes.size()) std::abort();
        }
        for (const auto& reader : readers) {
            allowingRefusal([&] {
                const Dataset data = readDataset(*reader, folder->path() / file);
                if (data.channels.columns.empty() && !flawIn(order->label(data)).empty()) std::abort();
            });
        }
    };
}

Target meshTarget(const Registry& registry) {
    const auto folder = std::make_shared<PrivateFolder>();
    folder->write("a.msh", "");
    const std::string choice = fmt::format(R"({{"type": "file", "file": "{}"}})", (folder->path() / "a.msh").string());
    const auto source =
        registry.create<MeshSource>(registry.parse(choice, option::component("", "", MeshSource::kind)));
    return [=](const std::string& bytes) {
        folder->write("a.msh", bytes);
        std::ignore = checked::mesh(*source, {});
    };
}

/// Stands for a kind in a pipeline that is only validated.
template <class Interface> struct Named {
    static constexpr std::string_view kind = Interface::kind;
    using Context = NoContext;
};

/// A type "t" with an option of every form.
template <class Interface> void addEveryForm(Registrar& registrar) {
    const Option number = option::number("n", "m", "").positive();
    const Option object = option::object("o", "", {number.byDefault(1), option::boolean("b", "").optional()});
    registrar.add<Named<Interface>, Named<Interface>>(
        "t", "",
        {number.oneOrList().optional(), object.withDefaults(), option::complex("z", "", "").map().optional(),
         option::integer("i", "").between(1, 9).list(2, 3).optional(),
         option::choice("c", "", {"x", "y"}).byDefault("x"), option::tagged("g", "", "shape", {object}).optional(),
         option::component("inner", "", Interface::kind).optional(), option::any("a", "").optional()});
}

/// The bytes are a pipeline, then settings, each after a form feed.
Target pipelineTarget(Registry& registry) {
    Registrar registrar;
    addEveryForm<ForwardModel>(registrar);
    addEveryForm<Algorithm>(registrar);
    addEveryForm<Regularizer>(registrar);
    registry.add(registrar);
    return [&registry](const std::string& bytes) {
        const std::string text = decodeText(bytes, "fuzz");
        std::vector<std::string> settings;
        for (std::size_t start = text.find('\f'); start != std::string::npos;) {
            const std::size_t end = text.find('\f', start + 1);
            settings.push_back(text.substr(start + 1, end - start - 1));
            start = end;
        }
        std::ignore = Pipeline::fromText(registry, text.substr(0, text.find('\f')), settings);
    };
}

Target chosenTarget() {
    static Registry registry(Registry::standardPlaces());
    setVerbosity(Verbosity::Quiet);
    const char* chosen = std::getenv("LENZ_FUZZ"); // NOLINT(concurrency-mt-unsafe): there is one thread.
    const std::string name = chosen != nullptr ? chosen : "pipeline";
    if (name == "mesh") return meshTarget(registry);
    return name == "pipeline" ? pipelineTarget(registry) : readerTarget(registry, name);
}

const Target& target() {
    static const Target chosen = chosenTarget();
    return chosen;
}

} // namespace
} // namespace lenz::fuzz

// NOLINTBEGIN(readability-identifier-naming): libFuzzer names these.
/// Loads the plugin before libFuzzer counts the code that it is to cover.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    std::ignore = lenz::fuzz::target();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    lenz::fuzz::allowingRefusal([&] { lenz::fuzz::target()({data, size}); });
    std::ignore = lenz::takeWarnings();
    return 0;
}
// NOLINTEND(readability-identifier-naming)
