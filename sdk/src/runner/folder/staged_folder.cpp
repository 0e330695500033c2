#include "staged_folder.hpp"

#include "../fingerprint.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <set>

// The moves have two halves. First the earlier files and their list go to the stage's folder "old". Then the new list
// and files come from its folder "new". The new list's move is the point of no return.

namespace lenz {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view stagePrefix = ".lenz-stage-";

void moveFile(const fs::path& from, const fs::path& to) {
    create_directories(to.parent_path());
    fs::rename(from, to);
}

/// Moves files, and moves them all back if it ends before `keep`.
class Moves {
public:
    Moves() = default;
    Moves(const Moves&) = delete;
    Moves& operator=(const Moves&) = delete;

    ~Moves() {
        std::error_code ignored;
        for (const auto& [from, to] : done_ | std::views::reverse) fs::rename(to, from, ignored);
    }

    void move(const fs::path& from, const fs::path& to) {
        moveFile(from, to);
        done_.emplace_back(from, to);
    }

    void keep() { done_.clear(); }

private:
    std::vector<std::pair<fs::path, fs::path>> done_;
};

fs::path makeUniqueFolder(const fs::path& prefix) {
    std::string name = prefix.string() + "XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(), "cannot write in " + prefix.parent_path().string());
    }
    return name;
}

/// "data.csv" becomes "data.edited.csv", or "data.edited.edited.csv" if that is taken.
fs::path placeForEdited(fs::path file) {
    while (exists(symlink_status(file))) file.replace_extension(".edited" + file.extension().string());
    return file;
}

void settle(const fs::path& stage, const fs::path& target) {
    if (!exists(stage / "old")) return;
    const fs::path side = stage / (exists(stage / "new" / listName) ? "old" : "new");
    std::vector<fs::path> names;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(side)) {
        if (entry.is_regular_file()) names.push_back(entry.path().lexically_relative(side));
    }
    for (const fs::path& name : names) {
        if (staysInside(target, name) && !exists(target / name)) moveFile(side / name, target / name);
    }
    fs::remove_all(stage / "old");
}

} // namespace

StagedFolder::StagedFolder(fs::path target) : target_(std::move(target)), madeTarget_(create_directories(target_)) {
    const FolderLock lock(target_);
    stage_ = makeUniqueFolder(target_ / stagePrefix);
    alive_.emplace(stage_);
}

StagedFolder::~StagedFolder() {
    std::error_code ignored;
    fs::remove_all(stage_ / "old", ignored);
    fs::remove_all(stage_, ignored);
    if (madeTarget_) fs::remove(target_, ignored); // Only if it is still empty.
}

void StagedFolder::recover(const fs::path& target) {
    if (!is_directory(target)) return;
    const FolderLock lock(target);
    for (const fs::path& stage : std::vector<fs::path>(fs::directory_iterator(target), {})) {
        if (!stage.filename().string().starts_with(stagePrefix) || !is_directory(symlink_status(stage))) continue;
        if (const FolderLock abandoned(stage, false); abandoned.held()) {
            settle(stage, target);
            fs::remove_all(stage);
        }
    }
}

void StagedFolder::write(const fs::path& name, std::string_view content) {
    const fs::path place = placeWithin(stage_ / "new", name);
    if (exists(place)) std::erase_if(files_, [&](const OwnFile& file) { return file.name == name; });
    writeFile(place, content);
    files_.push_back({name, fingerprint(content)});
}

void StagedFolder::refuseForeignFiles(const std::vector<OwnFile>& earlier) {
    std::set<fs::path> own;
    for (const OwnFile& file : earlier) own.insert(file.name);
    for (const fs::path& name : files_ | std::views::transform(&OwnFile::name)) {
        const bool inside = staysInside(target_, name);
        if (inside && (own.contains(name) || !exists(target_ / name))) continue;
        const fs::path rescue = makeUniqueFolder(target_ / "results-");
        fs::rename(stage_ / "new", rescue);
        throw InputError(fmt::format("{} {}, so it is not replaced. The results are in {} instead.",
                                     (target_ / name).string(),
                                     inside ? "was not written by Lenz" : "lies behind a link", rescue.string()));
    }
}

std::vector<fs::path> StagedFolder::commit() {
    std::string list;
    for (const OwnFile& file : files_) list += file.line();
    writeFile(stage_ / "new" / listName, list);

    const FolderLock lock(target_);
    const std::vector<OwnFile> earlier = ownFiles(target_);
    refuseForeignFiles(earlier);
    std::vector<std::pair<fs::path, fs::path>> clearing;
    for (const OwnFile& file : earlier) {
        const bool edited = file.wasEdited(target_);
        const auto& [from, to] = clearing.emplace_back(target_ / file.name, edited ? placeForEdited(target_ / file.name)
                                                                                   : stage_ / "old" / file.name);
        if (edited) logWarning(fmt::format("{} was edited, so it is kept as {}.", from.string(), to.string()));
    }

    create_directory(stage_ / "old");
    Moves moves;
    for (const auto& [from, to] : clearing) moves.move(from, to);
    if (exists(target_ / listName)) moves.move(target_ / listName, stage_ / "old" / listName);
    moves.move(stage_ / "new" / listName, target_ / listName);
    for (const OwnFile& file : files_ | std::views::reverse)
        moves.move(stage_ / "new" / file.name, target_ / file.name);
    moves.keep();

    std::error_code notEmpty;
    for (const OwnFile& file : earlier) {
        if (file.name.has_parent_path()) fs::remove(target_ / file.name.parent_path(), notEmpty);
    }
    const auto names = files_ | std::views::transform(&OwnFile::name);
    return {names.begin(), names.end()};
}

} // namespace lenz
