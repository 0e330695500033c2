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

} // namespace
} // namespace lenz::test
