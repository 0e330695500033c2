#pragma once

#include <lenz/registry.hpp>

#include <optional>

namespace lenz {

/// Loads a plugin for good, and gives its types. Throws InputError if it is no plugin or has another ABI.
[[nodiscard]] std::vector<ComponentType> loadLibrary(const std::filesystem::path& library);

/// The types in the manifest beside a library. Nothing if there is none, or it is damaged or from another ABI.
[[nodiscard]] std::optional<std::vector<Registry::Entry>> readManifest(const std::filesystem::path& library);

/// Constructs a component as a Guard would call it, and notes its name for later guards.
[[nodiscard]] std::shared_ptr<void> makeComponent(const ComponentType& type, const std::filesystem::path& library,
                                                  const Options& options, const void* context);

/// The folder of plugins that came with the kernel.
[[nodiscard]] std::filesystem::path bundledPlugins();

} // namespace lenz
