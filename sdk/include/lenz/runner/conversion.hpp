#pragma once

#include <lenz/registry.hpp>

namespace lenz {

/// Writes a data file again in another format, wholly or not at all, and gives the files that it wrote. `settings` are
/// like "format=syscal", for "format", "order" and "frame" as in a pipeline's data, and for the exporter "to".
/// Unless `replace`, it refuses to write over a file. Throws InputError for what the user can fix.
std::vector<std::filesystem::path> convert(const Registry& registry, const std::filesystem::path& input,
                                           const std::filesystem::path& output,
                                           const std::vector<std::string>& settings = {}, bool replace = false);

} // namespace lenz
