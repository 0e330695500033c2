#include "support/decay_model.hpp"

#include <lenz/text.hpp>
#include <lenz/writer.hpp>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace {
int renamesToLive = -1;
} // namespace

/// Stands in for the C library's, so that a test can be killed at any move.
int mortalRename(const char* from, const char* to) __asm__("rename");
int mortalRename(const char* from, const char* to) {
    if (renamesToLive-- == 0) std::raise(SIGKILL);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

namespace lenz::test {
namespace {

namespace fs = std::filesystem;

class FailingWriter final : public Writer {
public:
    void write(const Results& /*results*/, Folder& /*folder*/) const override {
        throw std::runtime_error("the disk is full");
    }
};

void runInto(const std::string& folder, Settings settings = {}) {
    Registrar registrar;
    registrar.add<Writer, FailingWriter>("failing", "");
    registry().add(registrar);
    settings.insert(settings.begin(), R"(output.writers=["json", "csv"])");
    const Pipeline decay = pipeline(decayPipeline(), settings);
    decay.write(decay.run(), folder);
}

std::map<fs::path, std::string> contentsOf(const std::string& folder) {
    std::map<fs::path, std::string> contents;
    for (const auto& entry : fs::recursive_directory_iterator(folder))
        contents[entry] = entry.is_directory() ? "" : readBytes(entry);
    return contents;
}

TEST_CASE("new results replace all of the earlier ones, and none of the user's files") {
    const Scratch scratch;
    runInto(scratch / "out", {R"(methods.1={"name": "other", "algorithm": "one-step"})"});
    scratch.write("out/fit/notes.txt", "mine");
    runInto(scratch / "out", {"methods.0.name=renamed"});
    CHECK(fs::exists(scratch / "out/renamed/predicted.csv"));
    CHECK_FALSE(fs::exists(scratch / "out/fit/predicted.csv"));
    CHECK_FALSE(fs::exists(scratch / "out/other"));
    CHECK(readBytes(scratch / "out/fit/notes.txt") == "mine");
}

TEST_CASE("a run that fails leaves the earlier results as they were, and makes no folder of its own") {
    const Scratch scratch;
    runInto(scratch / "out");
    scratch.write("out/blocked", "a file where a method's folder would go");
    const auto before = contentsOf(scratch / "out");
    CHECK_THROWS_WITH(runInto(scratch / "out", {"output.writers.2=failing", "truth.values.rate=0.1"}),
                      "the writer \"failing\" failed: the disk is full");
    CHECK_THROWS(runInto(scratch / "out", {"methods.0.name=blocked"}));
    runInto(scratch / "out", {"methods.0.algorithm=breaking"});
    CHECK(contentsOf(scratch / "out") == before);
    CHECK_THROWS(runInto(scratch / "new", {"output.writers.2=failing"}));
    CHECK_FALSE(fs::exists(scratch / "new"));
}

TEST_CASE("a kill at any move leaves no result.json beside a mixture, and the next command makes one set whole") {
    const Scratch scratch;
    const std::string out = scratch / "out";
    const Pipeline later = pipeline(decayPipeline(), {R"(output.writers=["json", "csv"])", "methods.0.name=later"});
    const Results results = later.run();
    later.write(results, out);
    const auto files = [&] {
        auto contents = contentsOf(out);
        std::erase_if(contents, [](const auto& file) {
            return fs::is_directory(file.first) || file.first.string().find("-stage-") != std::string::npos;
        });
        return contents;
    };
    const auto laterFiles = files();
    int moves = 0;
    for (int status = 1; status != 0; ++moves) {
        runInto(out);
        const auto earlierFiles = files();
        if (const pid_t child = fork(); child != 0) {
            waitpid(child, &status, 0);
        } else {
            renamesToLive = moves;
            later.write(results, out);
            _exit(0);
        }
        const auto whole = [&] { return files() == earlierFiles || files() == laterFiles; };
        CHECK((whole() || !fs::exists(out + "/result.json")));
        later.checkDestination(out);
        CHECK(whole());
        for (const auto& entry : fs::directory_iterator(out))
            CHECK(entry.path().string().find("-stage-") == std::string::npos);
    }
    CHECK(moves > 8);
}

TEST_CASE("a disk that fills up harms no earlier result") {
    const Scratch scratch;
    const std::string file = sourcePath("configs/cable.json");
    REQUIRE(runLenz({"run", file, "-o", scratch / "out"}).status == 0);
    const auto before = contentsOf(scratch / "out");
    const Finished full =
        runProgram({"prlimit", "--fsize=20000", buildPath("bin/lenz"), "run", file, "-o", scratch / "out"});
    CHECK(full.status == 1);
    CHECK_CONTAINS(full.errors, "cannot write");
    fs::remove(scratch / "out/.lenz-checkpoint"); // A run that took over a second has left one.
    CHECK(contentsOf(scratch / "out") == before);
}

TEST_CASE("a result that the user has edited is kept, and no link leads a write or a removal out of the folder") {
    const Scratch scratch;
    runInto(scratch / "out");
    scratch.write("out/data.csv", "my notes");
    runInto(scratch / "out");
    CHECK(readBytes(scratch / "out/data.edited.csv") == "my notes");
    CHECK(readBytes(scratch / "out/data.csv").starts_with("t,"));

    fs::rename(scratch / "out/fit", scratch / "elsewhere");
    fs::create_directory_symlink(scratch / "elsewhere", scratch / "out/fit");
    const auto elsewhere = contentsOf(scratch / "elsewhere");
    CHECK_CONTAINS(inputError([&] { runInto(scratch / "out", {"truth.values.rate=0.1"}); }), "lies behind a link");
    runInto(scratch / "out", {"methods.0.name=other"});
    CHECK(contentsOf(scratch / "elsewhere") == elsewhere);
    CHECK_CONTAINS(checkError(decayPipeline(), {"methods.0.name=../up"}), "no dot or slash");
}

TEST_CASE("neither a user's file nor an input is overwritten") {
    const Scratch scratch;
    scratch.write("own/data.csv", "mine");
    CHECK_CONTAINS(inputError([&] { runInto(scratch / "own"); }),
                   "data.csv was not written by Lenz, so it is not replaced. The results are in");
    CHECK(readBytes(scratch / "own/data.csv") == "mine");
    runInto(scratch / "out");
    CHECK_CONTAINS(inputError([&] { runInto(scratch / "out", {"data.file=" + scratch / "out/data.csv"}); }),
                   "this input would be replaced");
}

} // namespace
} // namespace lenz::test
