#include "decay_model.hpp"

#include <lenz/text.hpp>
#include <lenz/writer.hpp>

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
