#include "kernel/wayward.hpp"

#include <lenz/text.hpp>

#include <fmt/core.h>

namespace lenz::test {
namespace {

TEST_CASE("a library that lacks a symbol or a dependency, throws, or is cut short is named with the cause") {
    const Scratch scratch;
    const auto copied = [&](const std::string& name, std::size_t bytes = std::string::npos) {
        return scratch.write(name, readBytes(buildPath("tests/libraries/" + name), bytes));
    };
    for (const auto& [library, cause] : {std::pair{copied("missing_symbol.so"), "undefined symbol: somethingElse"},
                                         {copied("missing_dependency.so"), "libdependency.so: cannot open"},
                                         {copied("throws_when_loaded.so"), "an exception of the type int"},
                                         {copied("wayward.so", 20000), "the file is cut short"}}) {
        const Finished listed = runLenz({"list", "--plugins", library});
        CHECK(listed.status == 2);
        CHECK(listed.errors.starts_with(library + ": "));
        CHECK_CONTAINS(listed.errors, cause);
    }
    const Finished unharmed = runLenz({"run", sourcePath("configs/cable.json"), "--plugins", scratch / "", "--set",
                                       "output.writers=[\"json\"]", "-o", scratch / "results"});
    CHECK(unharmed.status == 0);
    CHECK_CONTAINS(unharmed.errors, "warning: " + scratch / "missing_symbol.so");
}

TEST_CASE("a name that is declared twice, or a declaration that throws, names the libraries") {
    for (const auto& [fault, message] : {std::pair{"twice", ": declares the writer \"wayward\" twice."},
                                         {"throws", ": failed to declare its types: no licence file."}}) {
        const Finished described =
            runProgram({"env", std::string("WAYWARD_DECLARATION=") + fault, buildPath("bin/lenz"), "describe",
                        "wayward", "--plugins", waywardLibrary()});
        CHECK(described.status == 2);
        CHECK_CONTAINS(described.errors, waywardLibrary() + message);
    }
    const Scratch scratch;
    const std::string twin = scratch.write("twin.so", readBytes(waywardLibrary()));
    CHECK_CONTAINS(runLenz({"list", "--plugins", twin, "--plugins", waywardLibrary()}).errors,
                   fmt::format("the model \"wayward\" of {} hides that of {}.", twin, waywardLibrary()));
}

} // namespace
} // namespace lenz::test
