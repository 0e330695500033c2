#include "staged_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <ranges>

namespace lenz {
namespace {

namespace fs = std::filesystem;

constexpr const char* listName = ".lenz-files";

bool staysInside(const fs::path& name) {
    return name.is_relative() && name.has_filename() && std::ranges::count(name, fs::path("..")) == 0;
}

void writeFile(const fs::path& file, std::string_view content) {
    create_directories(file.parent_path());
    std::ofstream stream(file, std::ios::binary);
    stream.write(content.data(), static_cast<std::streamsize>(content.size()));
    stream.close();
    if (!stream) throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
}

/// Moves files, and moves them all back if it ends before `keep`. Holds a lock on the folder against other runs.
class Moves {
public:
    explicit Moves(const fs::path& folder) : lock_(open(folder.c_str(), O_RDONLY | O_CLOEXEC)) {
        flock(lock_, LOCK_EX);
    }
    Moves(const Moves&) = delete;
    Moves& operator=(const Moves&) = delete;

    ~Moves() {
        std::error_code ignored;
        for (const auto& [from, to] : done_ | std::views::reverse) fs::rename(to, from, ignored);
        close(lock_);
    }

    void move(const fs::path& from, const fs::path& to) {
        create_directories(to.parent_path());
        fs::rename(from, to);
        done_.emplace_back(from, to);
    }

    void keep() { done_.clear(); }

private:
    int lock_;
    std::vector<std::pair<fs::path, fs::path>> done_;
};

fs::path makeUniqueFolder(const fs::path& prefix) {
    std::string name = prefix.string() + "XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(), "cannot write in " + prefix.parent_path().string());
    }
    return name;
}

} // namespace

StagedFolder::StagedFolder(fs::path target) : target_(std::move(target)), madeTarget_(create_directories(target_)) {
    stage_ = makeUniqueFolder(target_ / ".lenz-stage-");
}

StagedFolder::~StagedFolder() {
    std::error_code ignored;
    fs::remove_all(stage_, ignored);
    if (madeTarget_) fs::remove(target_, ignored); // Only if it is still empty.
}

void StagedFolder::write(const fs::path& name, std::string_view content) {
    if (!staysInside(name)) throw std::logic_error("a writer named a file outside the results: " + name.string());
    writeFile(stage_ / "new" / name, content);
    if (std::ranges::count(files_, name) == 0) files_.push_back(name);
}

std::vector<fs::path> StagedFolder::earlierFiles(const fs::path& target) {
    std::vector<fs::path> files;
    std::ifstream list(target / listName);
    for (std::string name; std::getline(list, name);) {
        if (staysInside(name) && is_regular_file(symlink_status(target / name))) files.emplace_back(name);
    }
    return files;
}

void StagedFolder::refuseForeignFiles(const std::vector<fs::path>& earlier) {
    for (const fs::path& name : files_) {
        if (!exists(symlink_status(target_ / name)) || std::ranges::count(earlier, name) > 0) continue;
        const fs::path rescue = makeUniqueFolder(target_ / "results-");
        fs::rename(stage_ / "new", rescue);
        throw InputError(
            fmt::format("{} was not written by Lenz, so it is not replaced. The results are in {} instead.",
                        (target_ / name).string(), rescue.string()));
    }
}

std::vector<fs::path> StagedFolder::commit() {
    std::string list;
    for (const fs::path& name : files_) list += name.string() + '\n';
    writeFile(stage_ / "new" / listName, list);

    Moves moves(target_);
    const std::vector<fs::path> earlier = earlierFiles(target_);
    refuseForeignFiles(earlier);
    for (const fs::path& name : earlier) moves.move(target_ / name, stage_ / "old" / name);
    if (exists(target_ / listName)) moves.move(target_ / listName, stage_ / "old" / listName);
    moves.move(stage_ / "new" / listName, target_ / listName);
    for (const fs::path& name : files_ | std::views::reverse) moves.move(stage_ / "new" / name, target_ / name);
    moves.keep();

    std::error_code notEmpty;
    for (const fs::path& name : earlier) {
        if (name.has_parent_path()) fs::remove(target_ / name.parent_path(), notEmpty);
    }
    return files_;
}

} // namespace lenz
