#include "live_folder.hpp"

#include "own_files.hpp"

#include <fstream>

namespace lenz {

void LiveFolder::write(const std::filesystem::path& name, std::string_view content) {
    replaceFile(placeWithin(target_, name), content);
}

void LiveFolder::writeAt(const std::filesystem::path& name, std::size_t offset, std::string_view content) {
    const std::filesystem::path file = placeWithin(target_, name);
    if (!exists(file)) writeFile(file, "");
    const std::uintmax_t before = file_size(file);
    std::fstream stream(file, std::ios::binary | std::ios::in | std::ios::out);
    stream.seekp(static_cast<std::streamoff>(offset))
        .write(content.data(), static_cast<std::streamsize>(content.size()));
    stream.close();
    if (stream) return;
    const int cause = errno;
    resize_file(file, before); // A full disk leaves no part of a frame.
    throw std::system_error(cause, std::generic_category(), "cannot write " + file.string());
}

} // namespace lenz
