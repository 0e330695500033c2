#pragma once

#include "own_files.hpp"

#include <lenz/writer.hpp>

namespace lenz {

/// A folder of results that changes all at once. Files are written into a hidden folder inside it, the stage, and moved
/// into place by `commit`.
class StagedFolder final : public Folder {
public:
    explicit StagedFolder(std::filesystem::path target);
    /// Discards what was not committed.
    ~StagedFolder() override;
    StagedFolder(const StagedFolder&) = delete;
    StagedFolder& operator=(const StagedFolder&) = delete;

    void write(const std::filesystem::path& name, std::string_view content) override;

    /// The file written first is the first of the earlier results to go and the last of the new ones to appear.
    std::vector<std::filesystem::path> commit();

    /// Clears away the stages of runs that were killed. Where one was killed amid its moves, either the earlier results
    /// or its own become whole.
    static void recover(const std::filesystem::path& target);

private:
    void refuseForeignFiles(const std::vector<OwnFile>& earlier);

    std::filesystem::path target_;
    std::filesystem::path stage_;
    bool madeTarget_;
    std::optional<FolderLock> alive_; ///< On the stage.
    std::vector<OwnFile> files_;
};

} // namespace lenz
