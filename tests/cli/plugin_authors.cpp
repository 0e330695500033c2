#include "support/harness.hpp"

#include <lenz/text.hpp>

namespace lenz::test {
namespace {

TEST_CASE("new-plugin refuses a bad name or kind, a name in use and a folder with files, and writes nothing") {
    const Scratch scratch;
    const auto error = [&](const std::string& name, const std::string& kind) {
        const Finished refused = runLenz({"new-plugin", scratch / name, "--kind", kind});
        CHECK(refused.status == 2);
        return refused.errors;
    };
    CHECK_CONTAINS(error("my probe", "model"), "\"my probe\" cannot name a type");
    CHECK_CONTAINS(error("3d", "model"), "\"3d\" cannot name a type");
    CHECK_CONTAINS(error("probe", "regulariser"), "Did you mean \"regularizer\"?");
    CHECK_CONTAINS(error("tv", "regularizer"), "the regularizer \"tv\" exists already, in ");
    CHECK_CONTAINS(error("induction", "model"), "installing it would replace");
    CHECK(std::filesystem::is_empty(scratch / ""));

    const std::string own = scratch.write("probe/plugin.cpp", "an afternoon's work");
    CHECK_CONTAINS(error("probe", "model"), "exists already, and is no empty folder");
    CHECK_CONTAINS(error("probe/plugin.cpp/inner", "model"), "cannot be made");
    CHECK(readText(own) == "an afternoon's work");
}

TEST_CASE("the reference pages say what the declarations say") {
    const Scratch scratch;
    REQUIRE(runLenz({"reference", scratch / ""}).status == 0);
    CHECK_CONTAINS(readText(scratch / "mesh.md"), "| `radius` | a number above 0 | m | required | Of the disc. |");
    const Finished difference = runProgram({"diff", "-r", sourcePath("docs/reference"), scratch / ""});
    CHECK_MESSAGE(difference.status == 0, "run ./dev docs\n", difference.output);
}

TEST_CASE("the code in the manual's pages for authors is that of the examples") {
    const std::string examples = runProgram({"grep", "-rh", "--include=*.cpp", "--include=*.txt", "--include=*.py",
                                             "--include=*.json", "--exclude-dir=build", "", sourcePath("examples")})
                                     .output;
    for (const char* page : {"docs/plugins.md", "docs/embedding.md", "docs/external.md"}) {
        const std::string text = readText(sourcePath(page));
        int blocks = 0;
        for (const std::string fence : {"```cpp\n", "```python\n"}) {
            for (std::size_t at = text.find(fence); at != std::string::npos; at = text.find(fence, at + 1), ++blocks) {
                const std::size_t start = at + fence.size();
                const std::string code = text.substr(start, text.find("```", start) - start);
                const bool quoted = examples.find(code) != std::string::npos;
                CHECK_MESSAGE(quoted, std::string(page), " has code that no example has:\n", code);
            }
        }
        CHECK(blocks > 0);
    }
}

TEST_CASE("an independent validator agrees with the schema on what lenz accepts and refuses") {
    const Finished validated =
        runProgram({"/usr/bin/python3", sourcePath("tests/cli/schema.py"), buildPath("bin/lenz"), sourcePath("")});
    CHECK(validated.errors == "");
    CHECK(validated.status == 0);
}

} // namespace
} // namespace lenz::test
