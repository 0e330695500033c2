#pragma once

#include <lenz/writer.hpp>

namespace lenz {

/// A folder of results that changes all at once. Files are written into a hidden folder inside it, and moved into place
/// by `commit`. A list of them stays behind, so that only Lenz's own files are ever replaced or removed.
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

    /// The files of the results in `target`, relative to it.
    [[nodiscard]] static std::vector<std::filesystem::path> earlierFiles(const std::filesystem::path& target);

private:
    void refuseForeignFiles(const std::vector<std::filesystem::path>& earlier);

    std::filesystem::path target_;
    std::filesystem::path stage_;
    bool madeTarget_;
    std::vector<std::filesystem::path> files_;
};

} // namespace lenz
