#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

// A folder of results holds a list of the files that Lenz wrote there. No other is ever replaced or removed.

namespace lenz {

constexpr const char* listName = ".lenz-files";

struct OwnFile {
    std::filesystem::path name; ///< Relative to the folder.
    std::uint64_t fingerprint;

    /// Its line in the list.
    [[nodiscard]] std::string line() const;
    [[nodiscard]] bool wasEdited(const std::filesystem::path& folder) const;
};

/// Those on the list that still exist.
[[nodiscard]] std::vector<OwnFile> ownFiles(const std::filesystem::path& folder);

/// Whether the name is of a file within the folder, and leads through no link.
[[nodiscard]] bool staysInside(const std::filesystem::path& folder, const std::filesystem::path& name);

/// Of a file that a writer names. Throws std::logic_error unless it stays inside.
[[nodiscard]] std::filesystem::path placeWithin(const std::filesystem::path& folder, const std::filesystem::path& name);

/// Makes the folders above it too. Throws std::system_error.
void writeFile(const std::filesystem::path& file, std::string_view content);

/// Where a file is written before it takes its place. What a kill leaves there goes when the file is next written.
[[nodiscard]] std::filesystem::path draftOf(const std::filesystem::path& file);
void writeDraft(const std::filesystem::path& file, std::string_view content);

/// As `writeFile`, but wholly or not at all. A file has one writer at a time.
void replaceFile(const std::filesystem::path& file, std::string_view content);

/// Keeps other runs out of a folder for as long as it lives. The system frees it when a process is killed.
class FolderLock {
public:
    /// Without `wait`, it may fail.
    explicit FolderLock(const std::filesystem::path& folder, bool wait = true);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

    [[nodiscard]] bool held() const { return held_; }

private:
    int descriptor_;
    bool held_;
};

} // namespace lenz
