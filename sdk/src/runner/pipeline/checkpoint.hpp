#pragma once

#include <lenz/options.hpp>

#include <chrono>

namespace lenz {

/// The file from which a run resumes: the milestone of each method and start, under a key.
class Checkpoint {
public:
    /// One that keeps nothing.
    Checkpoint();
    /// `experiment` is the fingerprint of what all methods share. To `resume`, it must be that of the file in `folder`,
    /// if there is one.
    Checkpoint(std::filesystem::path folder, std::uint64_t experiment, bool resume);
    ~Checkpoint();
    Checkpoint(const Checkpoint&) = delete;
    Checkpoint& operator=(const Checkpoint&) = delete;

    [[nodiscard]] bool enabled() const { return !folder_.empty(); }

    /// Null if there is none.
    [[nodiscard]] const Json* find(std::uint64_t key) const;

    /// Whether it is time to save: once a second at most, and for no more than a twentieth of the time.
    [[nodiscard]] bool due() const { return enabled() && Clock::now() >= due_; }

    /// Saves too, if that is due.
    void keep(std::uint64_t key, Json milestone);

    /// Replaces the file, wholly or not at all. A failure is only a warning, since the run can go on.
    void save();

    static void discard(const std::filesystem::path& folder);

private:
    using Clock = std::chrono::steady_clock;

    std::filesystem::path folder_;
    std::unique_ptr<Json> content_;
    Clock::time_point due_;
};

} // namespace lenz
