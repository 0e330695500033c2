#include "support/harness.hpp"

#include <lenz/text.hpp>
#include <lenz/version.hpp>

namespace lenz::test {
namespace {

const std::string smallTank = R"({
    "lenz": 1, "title": "Tank <1> & \"water\"",
    "mesh": {"type": "disc", "radius": 1, "size": 0.2, "edge_size": 0.05, "electrodes": {"count": 12, "width": 0.2}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 1}}, "protocol": {"drive": "trigonometric"}},
    "truth": {"inclusions": [{"shape": "circle", "center": [0.4, 0.3], "radius": 0.3, "material": {"conductivity": 0.2}}]},
    "data": {"error": {"of_rms": 0.005}},
    "methods": [{"name": "smooth", "algorithm": "gauss-newton", "regularizer": "laplacian"},
                {"name": "objects", "algorithm": "threshold", "start": "smooth"}],
    "output": {"raster": 20}})";

TEST_CASE("what simulate writes, run reads; and other programs open what run writes") {
    const Scratch scratch;
    const std::string file = scratch.write("tank.json", smallTank);
    REQUIRE(runLenz({"simulate", file, "-o", scratch / "simulated", "--threads", "1"}).status == 0);
    const Finished run = runLenz({"run", file, "--set", "data.file=" + scratch / "simulated/data.csv", "--set",
                                  "model.protocol=null", "-o", scratch / "out", "--threads", "1"});
    REQUIRE(run.status == 0);
    CHECK_CONTAINS(run.output, "smooth   converged");
    CHECK_CONTAINS(run.output, scratch / "out/report.html");

    runPython("cli/open_results.py", {scratch / "simulated", scratch / "out"});
    const std::string page = readText(scratch / "out/report.html");
    CHECK_CONTAINS(page, "<h1>Tank &lt;1&gt; &amp; &quot;water&quot;</h1>");
    CHECK(page.find("://") == std::string::npos);
}

TEST_CASE("bad input gets exit status 2, one message and no results") {
    const Scratch scratch;
    std::string text = smallTank;
    text.replace(text.find("\"laplacian\""), 11, R"({"type": "tv", "wieght": 1})");
    const std::string file = scratch.write("tank.json", text);
    const Finished run = runLenz({"run", file, "-o", scratch / "out"});
    CHECK(run.status == 2);
    CHECK(run.errors ==
          file + ": methods[0].regularizer: unknown option \"wieght\" for \"tv\". Did you mean \"weight\"?\n");
    CHECK_FALSE(std::filesystem::exists(scratch / "out"));
    CHECK(runLenz({"run", scratch / "absent.json"}).status == 2);
    CHECK(runLenz({"run"}).status == 2);
    CHECK_CONTAINS(runLenz({"simualte"}).errors, "Did you mean \"simulate\"?");
}

TEST_CASE("list, describe, --help and --version tell what is installed") {
    CHECK_CONTAINS(runLenz({"list", "regularizers"}).output, "  tv ");
    CHECK(runLenz({"list", "regularizer"}).output.find("gauss-newton") == std::string::npos);
    CHECK_CONTAINS(runLenz({"describe", "disc"}).output, "radius  (a number above 0; in m; required)");
    CHECK_CONTAINS(runLenz({"describe", "pipeline"}).output, "reference_frame");
    CHECK_CONTAINS(runLenz({"describe", "gaus-newton"}).errors, "Did you mean \"gauss-newton\"?");
    CHECK_CONTAINS(runLenz({"--help"}).output, "simulate");
    CHECK(runLenz({"--version"}).output == "lenz " + std::string(version()) + "\n");
}

TEST_CASE("every ready pipeline passes lenz check") {
    for (const auto& entry : std::filesystem::directory_iterator(sourcePath("configs"))) {
        if (entry.path().extension() != ".json") continue;
        const Finished checked = runLenz({"check", entry.path(), "--quiet"});
        CHECK(checked.errors == "");
        CHECK_CONTAINS(checked.output, "The pipeline is valid");
    }
}

TEST_CASE("an independent validator agrees with the schema on what lenz accepts and refuses") {
    runPython("cli/schema.py", {buildPath("bin/lenz"), sourcePath("")});
}

} // namespace
} // namespace lenz::test
