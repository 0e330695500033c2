#include "support/wayward.hpp"

#include <lenz/text.hpp>

#include <fmt/core.h>

namespace lenz::test {
namespace {

void checkBlamed(const std::string& kind, const std::string& place, const std::string& fault, const std::string& deed) {
    INFO(place, " with the fault ", fault);
    const Finished run = runWayward("run", place, fault);
    CHECK(run.status == 1);
    CHECK_CONTAINS(run.errors, fmt::format("the {} \"wayward\" ({}) {}", kind, waywardLibrary(), deed));
}

TEST_CASE("whatever a component throws, the message names it and its library") {
    for (const auto& [kind, place] : {std::pair{"model", "model"},
                                      {"regularizer", "methods.0.regularizer"},
                                      {"sensitivity", "methods.0.sensitivity"},
                                      {"parametrization", "methods.0.parametrization"},
                                      {"algorithm", "methods.0.algorithm"},
                                      {"mesh", "mesh"},
                                      {"reader", "data.format"},
                                      {"writer", "output.writers.0"}}) {
        CHECK(runWayward("run", place, "").status == 0);
        checkBlamed(kind, place, "construction", "failed: an exception of the type int.");
        checkBlamed(kind, place, "int", "failed: an exception of the type int.");
        checkBlamed(kind, place, "text", "failed: a bare text");
        checkBlamed(kind, place, "exception", "failed: beyond the end");
    }
}

TEST_CASE("an answer of the wrong size, or with NaN, names the component that gave it") {
    checkBlamed("model", "model", "size", "gave 7 values instead of 8.");
    checkBlamed("model", "model", "nan", "gave NaN or infinity in channel 6.");
    checkBlamed("model", "model", "slopes-size", "failed: its Jacobian has a side of 5 instead of 6.");
    checkBlamed("model", "model", "products-size", "failed: its Jacobian has a side of 2 instead of 6.");
    checkBlamed("model", "model", "slope-nan", "gave a Jacobian that is not finite.");
    checkBlamed("regularizer", "methods.0.regularizer", "size", "gave 4 entries of the gradient instead of 5.");
    checkBlamed("regularizer", "methods.0.regularizer", "nan", "gave NaN in its penalty.");
    checkBlamed("sensitivity", "methods.0.sensitivity", "size", "gave 7 rows of the Jacobian instead of 8.");
    checkBlamed("sensitivity", "methods.0.sensitivity", "nan", "gave a Jacobian that is not finite.");
    checkBlamed("parametrization", "methods.0.parametrization", "size", "gave 4 values instead of 5.");
    checkBlamed("parametrization", "methods.0.parametrization", "nan", "gave NaN.");
    checkBlamed("algorithm", "methods.0.algorithm", "size", "gave 4 unknowns instead of 5.");
    checkBlamed("algorithm", "methods.0.algorithm", "nan", "returned an iterate with NaN.");
    checkBlamed("mesh", "mesh", "size", "gave a cell with a node that does not exist.");
    checkBlamed("mesh", "mesh", "nan", "gave a node that is not finite.");
    checkBlamed("reader", "data.format", "size", "gave 7 values for 8 channels");
}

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
