#pragma once

#include <lenz/runner/pipeline.hpp>

#include <set>

namespace lenz {

/// The answers of finished jobs, in a hidden folder among the results. Each is filed under all that it depends on: the
/// job's options, the bytes of its inputs and the version. Safe to use from several threads and processes.
class Archive {
public:
    explicit Archive(const std::filesystem::path& results) : folder_(results / ".lenz-study") {}

    /// Empty if there is none.
    [[nodiscard]] std::string find(const Pipeline& job) const;
    /// A failure is only a warning, since the study can go on.
    void keep(const Pipeline& job, const std::string& answer) const;

private:
    [[nodiscard]] std::filesystem::path fileOf(const Pipeline& job) const;
    [[nodiscard]] std::uint64_t contentOf(const std::filesystem::path& input) const;

    std::filesystem::path folder_;
    mutable std::recursive_mutex mutex_;
    mutable std::map<std::filesystem::path, std::uint64_t> contents_;
    mutable std::map<std::filesystem::path, std::set<std::string>> listings_; ///< The files of each folder.
};

} // namespace lenz
