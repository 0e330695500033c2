#include "files.hpp"

#include <lenz/error.hpp>

#include <fmt/core.h>

#include <fstream>

namespace lenz::cli {

void writeNewFolder(const std::filesystem::path& folder, const Files& files) {
    std::error_code failure;
    if (exists(folder, failure) && !(is_directory(folder) && is_empty(folder)))
        throw InputError(folder.string() + ": this exists already, and is no empty folder. Nothing was written.");
    create_directories(folder, failure);
    if (failure) throw InputError(fmt::format("{}: cannot be made: {}.", folder.string(), failure.message()));
    for (const auto& [name, content] : files) {
        if (std::ofstream(folder / name, std::ios::binary) << content << std::flush) continue;
        const std::string cause = std::generic_category().message(errno);
        for (const auto& file : files) remove(folder / file.first, failure);
        throw InputError(fmt::format("{}: cannot be written: {}.", (folder / name).string(), cause));
    }
}

} // namespace lenz::cli
