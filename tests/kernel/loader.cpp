#include "support/harness.hpp"

#include <lenz/metric.hpp>
#include <lenz/text.hpp>

namespace lenz::test {
namespace {

std::string copyLibrary(const Scratch& scratch, const std::string& built, const std::string& name) {
    return scratch.write(name, readBytes(buildPath("tests/libraries/" + built)));
}

TEST_CASE("a plugin from another folder is found with or without its manifest") {
    const Scratch scratch;
    copyLibrary(scratch, "sound.so", "sound.so");
    for (const std::filesystem::path& place :
         {buildPath("tests/libraries/sound.so"), std::filesystem::path(scratch / "")}) {
        CHECK(numberIn(Registry({place}).createNamed<Metric>("outside")->score({}, {}), "answer") == 42);
    }
}

TEST_CASE("a library that is no plugin, or has another ABI, is named with the cause") {
    const Scratch scratch;
    const auto listing = [](const std::string& library) { return runLenz({"list", "--plugins", library}); };
    for (const auto& [library, cause] : {std::pair<std::string, std::string>(buildPath("tests/libraries/no_plugin.so"),
                                                                             "no_plugin.so: not a Lenz plugin"),
                                         {buildPath("tests/libraries/other_abi.so"),
                                          "other_abi.so: built for another ABI: its Lenz ABI number is 999"},
                                         {scratch.write("text.so", "not a library"), "text.so: cannot be loaded"}}) {
        const Finished finished = listing(library);
        CHECK(finished.status == 2);
        CHECK_CONTAINS(finished.errors, cause);
    }
    CHECK(listing(scratch / "").status == 2);
}

TEST_CASE("a broken library harms only what uses it") {
    const Scratch scratch;
    copyLibrary(scratch, "other_abi.so", "sound.so");
    copyLibrary(scratch, "sound.json", "sound.json");
    scratch.write("text.so", "not a library");
    const Registry mixed({scratch / "", buildPath("lib/lenz")});
    CHECK(mixed.faults().size() == 1);
    CHECK(mixed.type("regularizer", "tv").name == "tv");
    CHECK_CONTAINS(inputError([&] { std::ignore = mixed.type("metric", "outside"); }), "built for another ABI");
}

TEST_CASE("only the libraries that are used get loaded") {
    const Finished finished = runLenz({"describe", "tv", "--verbose"});
    CHECK_CONTAINS(finished.errors, "total_variation.so");
    CHECK(std::ranges::count(finished.errors, '\n') == 1);
}

TEST_CASE("a plugin exports one symbol") {
    const std::string symbols = runProgram({"nm", "--dynamic", "--defined-only", buildPath("lib/lenz/ert.so")}).output;
    CHECK_CONTAINS(symbols, "lenz_plugin");
    CHECK(std::ranges::count(symbols, '\n') == 1);
}

} // namespace
} // namespace lenz::test
