#include "own_files.hpp"

#include "../fingerprint.hpp"

#include <lenz/limits.hpp>
#include <lenz/text.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace lenz {

namespace fs = std::filesystem;

std::string OwnFile::line() const { return fmt::format("{:016x} {}\n", fingerprint, name.string()); }

bool OwnFile::wasEdited(const fs::path& folder) const {
    const bool readable = static_cast<double>(file_size(folder / name)) <= limits::fileBytes.most;
    return readable && lenz::fingerprint(readBytes(folder / name)) != fingerprint;
}

std::vector<OwnFile> ownFiles(const fs::path& folder) {
    std::vector<OwnFile> files;
    std::ifstream list(folder / listName);
    std::uint64_t hash = 0;
    for (std::string name; std::getline((list >> std::hex >> hash).ignore(), name);) {
        if (staysInside(folder, name) && is_regular_file(symlink_status(folder / name))) files.push_back({name, hash});
    }
    return files;
}

bool staysInside(const fs::path& folder, const fs::path& name) {
    if (!name.is_relative() || !name.has_filename() || name.string().find('\n') != std::string::npos) return false;
    for (fs::path part = name; !part.empty(); part = part.parent_path()) {
        if (part.filename() == ".." || is_symlink(folder / part)) return false;
    }
    return true;
}

fs::path placeWithin(const fs::path& folder, const fs::path& name) {
    if (staysInside(folder, name)) return folder / name;
    throw std::logic_error("a writer named a file outside the results: " + name.string());
}

void writeFile(const fs::path& file, std::string_view content) {
    create_directories(file.parent_path());
    std::ofstream stream(file, std::ios::binary);
    stream.write(content.data(), static_cast<std::streamsize>(content.size()));
    stream.close();
    if (!stream) throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
}

fs::path draftOf(const fs::path& file) { return file.parent_path() / (".lenz-draft-" + file.filename().string()); }

void writeDraft(const fs::path& file, std::string_view content) {
    std::error_code ignored;
    fs::remove(draftOf(file), ignored); // It may be a link.
    writeFile(draftOf(file), content);
}

void replaceFile(const fs::path& file, std::string_view content) {
    try {
        writeDraft(file, content);
        fs::rename(draftOf(file), file);
    } catch (const std::system_error&) {
        std::error_code ignored;
        fs::remove(draftOf(file), ignored);
        throw;
    }
}

FolderLock::FolderLock(const fs::path& folder, bool wait)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_CLOEXEC)),
      held_(flock(descriptor_, wait ? LOCK_EX : LOCK_EX | LOCK_NB) == 0) {}

FolderLock::~FolderLock() { close(descriptor_); }

} // namespace lenz
