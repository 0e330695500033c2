#pragma once

#include <lenz/registry.hpp>
#include <lenz/writer.hpp>

namespace lenz {

/// Those that the pipeline lists, or else the default ones.
[[nodiscard]] inline std::vector<std::shared_ptr<const Writer>> writersOf(const Registry& registry,
                                                                          const Options& pipeline) {
    const Options chosen = pipeline["output"]["writers"];
    std::vector<std::shared_ptr<const Writer>> writers;
    for (const Options& writer : chosen.items()) writers.push_back(registry.create<Writer>(writer));
    if (chosen.given()) return writers;
    for (const std::string& name : registry.defaults(Writer::kind))
        writers.push_back(registry.createNamed<Writer>(name));
    return writers;
}

} // namespace lenz
