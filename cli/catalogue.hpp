#pragma once

#include <lenz/registry.hpp>

#include <map>

namespace lenz::cli {

/// The installed types by kind, in the order of their names.
using Catalogue = std::map<std::string, std::vector<ComponentType>>;

/// Loads every plugin. A broken one is left out, with a warning.
[[nodiscard]] Catalogue loadCatalogue(const Registry& registry);

/// The sections of a pipeline, with the shapes of the truth's inclusions, which a model validates and not the runner.
[[nodiscard]] Option pipelineWithShapes();

} // namespace lenz::cli
