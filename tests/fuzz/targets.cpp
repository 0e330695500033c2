// The libFuzzer targets: one for each reader, and one for pipelines. LENZ_FUZZ names one, and so does its folder of
// seeds. Whatever the bytes, a parser must give a consistent answer or an InputError.

#include <lenz/algorithm.hpp>
#include <lenz/checked.hpp>
#include <lenz/log.hpp>
#include <lenz/pipeline.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/text.hpp>

#include <cstdlib>

namespace lenz::fuzz {
namespace {

namespace fs = std::filesystem;

using Target = std::function<void(const std::string& bytes)>;

/// The file bears the name of a seed, since some readers heed it.
Target readerTarget(const Registry& registry, const std::string& name) {
    const std::string file = fs::directory_iterator(fs::path(LENZ_SEEDS) / name)->path().filename();
    return [file, reader = registry.createNamed<Reader>(name),
            folder = std::make_shared<PrivateFolder>()](const std::string& bytes) {
        folder->write(file, bytes);
        std::ignore = reader->recognizes(folder->path() / file);
        std::ignore = checked::read(*reader, folder->path() / file);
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
    try {
        lenz::fuzz::target()({data, size});
    } catch (const lenz::InputError&) { // NOLINT(bugprone-empty-catch): a refusal is a right answer.
    }
    std::ignore = lenz::takeWarnings();
    return 0;
}
// NOLINTEND(readability-identifier-naming)
