#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace lenz::cli {

/// Contents by name.
using Files = std::map<std::string, std::string>;

/// Writes all of the files or none. Throws InputError unless the folder is new or empty, so it replaces nothing.
void writeNewFolder(const std::filesystem::path& folder, const Files& files);

} // namespace lenz::cli
