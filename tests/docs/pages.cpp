#include "support/harness.hpp"

#include <lenz/text.hpp>

namespace lenz::test {
namespace {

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

} // namespace
} // namespace lenz::test
