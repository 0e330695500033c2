#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// Running another program.

namespace lenz {

/// A temporary folder that only this user can enter. It is removed with its contents.
class PrivateFolder {
public:
    PrivateFolder();
    ~PrivateFolder();
    PrivateFolder(const PrivateFolder&) = delete;
    PrivateFolder& operator=(const PrivateFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    void write(const std::string& name, const std::string& content) const;

private:
    std::filesystem::path path_;
};

struct Process {
    /// The program, which is sought in PATH unless it has a slash, and its arguments. No shell reads them.
    std::vector<std::string> arguments;
    std::filesystem::path folder = "."; ///< Where it runs.
    /// The files of its standard streams. The last two are appended to, and may be the same.
    std::filesystem::path input = "/dev/null";
    std::filesystem::path output = "/dev/null";
    std::filesystem::path errors = "/dev/null";
    /// In seconds. With a limit, the processes that it starts end with it.
    std::optional<double> timeLimit;
};

struct Exit {
    int status = 0; ///< As a shell gives it: 128 plus the number of a signal that ended the program.
    bool timedOut = false;
};

/// Waits for the end. Throws std::system_error if the program cannot be started. Safe to call concurrently.
[[nodiscard]] Exit runProcess(const Process& process);

} // namespace lenz
