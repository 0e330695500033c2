#pragma once

#include <lenz/plugin.hpp>

#include <deque>
#include <mutex>

namespace lenz {

/// The installed types. It reads manifests when it is made, and loads a library only when one of its types is used.
/// Its const methods are safe to call concurrently.
class Registry {
public:
    struct Entry {
        std::string kind;
        std::string name;
        std::string summary;
        int priority = 0;
        std::filesystem::path library; ///< Empty for a type that the program added itself.
    };

    /// `places` are folders of plugins, or single libraries. Of two types with one name, the earlier place's is used.
    explicit Registry(const std::vector<std::filesystem::path>& places);

    /// The folders in LENZ_PLUGIN_PATH, then the one that came with the kernel.
    [[nodiscard]] static std::vector<std::filesystem::path> standardPlaces();

    /// Adds types that are compiled into the program.
    void add(const Registrar& registrar);

    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

    /// A message for each library that cannot be used.
    [[nodiscard]] const std::vector<std::string>& faults() const { return faults_; }

    /// Throws InputError if the type is unknown or its library is broken.
    [[nodiscard]] const ComponentType& type(std::string_view kind, const std::string& name) const;

    /// The types of a kind that have a positive priority, highest first.
    [[nodiscard]] std::vector<std::string> defaults(std::string_view kind) const;

    /// 0 for an unknown type. It loads nothing.
    [[nodiscard]] int priority(std::string_view kind, const std::string& name) const;

    /// Validates JSON text, after applying settings like "a.b.0.c=VALUE". With an `option::component`, this gives what
    /// `create` takes.
    [[nodiscard]] Options parse(const std::string& json, const Option& declaration,
                                const std::vector<std::string>& settings = {}) const;
    [[nodiscard]] Options parseFile(const std::filesystem::path& file, const Option& declaration,
                                    const std::vector<std::string>& settings = {}) const;

    /// Makes the component that `choice`, an `option::component`, describes. If it is absent, makes the first default
    /// type that does not throw Unsupported.
    template <class Interface>
    [[nodiscard]] std::shared_ptr<Interface> create(const Options& choice,
                                                    const typename Interface::Context& context = {}) const {
        return std::static_pointer_cast<Interface>(createChosen(Interface::kind, choice, &context));
    }

    /// Makes a component by name, with its default options.
    template <class Interface>
    [[nodiscard]] std::shared_ptr<Interface> createNamed(const std::string& name,
                                                         const typename Interface::Context& context = {}) const {
        return std::static_pointer_cast<Interface>(createPlain(Interface::kind, name, &context));
    }

private:
    void addLibrary(const std::filesystem::path& library);
    void addEntry(Entry entry);
    std::shared_ptr<void> createChosen(std::string_view kind, const Options& choice, const void* context) const;
    std::shared_ptr<void> createPlain(std::string_view kind, const std::string& name, const void* context) const;

    std::vector<Entry> entries_;
    std::vector<std::string> faults_;
    mutable std::mutex mutex_;
    mutable std::deque<std::pair<std::filesystem::path, ComponentType>> loaded_;
};

/// Loads a library and lists its types in a file beside it, so that later runs need not load it to know them.
void writeManifest(const std::filesystem::path& library);

} // namespace lenz
