#include <lenz/sdk/process.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <future>

namespace lenz {
namespace {

pid_t spawn(const Process& process) {
    std::vector<std::string> words = process.arguments;
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    constexpr int appending = O_WRONLY | O_CREAT | O_APPEND;
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, process.input.c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, process.output.c_str(), appending, 0600);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, process.errors.c_str(), appending, 0600);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawn_file_actions_addchdir_np(&files, process.folder.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    if (process.timeLimit) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    pid_t child = 0;
    const int failure = posix_spawnp(&child, words.at(0).c_str(), &files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (failure != 0) throw std::system_error(failure, std::generic_category(), "cannot start " + words.front());
    return child;
}

/// With WNOWAIT the child keeps its number, which can then not pass to another process before it is signalled.
siginfo_t awaitEnd(pid_t child, int flags) {
    siginfo_t end{};
    while (waitid(P_PID, child, &end, WEXITED | flags) < 0 && errno == EINTR) {
    }
    return end;
}

} // namespace

PrivateFolder::PrivateFolder() {
    std::string name = absolute(std::filesystem::temp_directory_path()) / "lenz-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), "cannot make " + name);
    path_ = name;
}

PrivateFolder::~PrivateFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void PrivateFolder::write(const std::string& name, const std::string& content) const {
    std::ofstream stream(path_ / name, std::ios::binary);
    if (!(stream << content << std::flush))
        throw std::system_error(errno, std::generic_category(), "cannot write in " + path_.string());
}

Exit runProcess(const Process& process) {
    const pid_t child = spawn(process);
    bool timedOut = false;
    if (process.timeLimit) {
        const std::future<siginfo_t> ended = std::async(std::launch::async, awaitEnd, child, WNOWAIT);
        timedOut = ended.wait_for(std::chrono::duration<double>(*process.timeLimit)) == std::future_status::timeout;
        kill(-child, SIGKILL);
        kill(child, SIGKILL); // It may have left its group.
    }
    const siginfo_t end = awaitEnd(child, 0);
    return {end.si_code == CLD_EXITED ? end.si_status : 128 + end.si_status, timedOut};
}

} // namespace lenz
