#include "support/harness.hpp"

#include <lenz/log.hpp>
#include <lenz/runner/stream.hpp>
#include <lenz/sdk/frame_figures.hpp>
#include <lenz/sdk/table.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

#include <numbers>
#include <numeric>

namespace lenz::test {
namespace {

const Settings coarseTank{"mesh.size=0.15", "mesh.edge_size=0.08", "model.order=1",
                          R"(data.error={"absolute": 0.0001})"};

Pipeline streamedTank(const Settings& more) {
    Settings settings = coarseTank;
    settings.insert(settings.end(), more.begin(), more.end());
    return config("eit-tank.json", settings);
}

/// Water, and then an insulator at (0.5, 0), (0, 0.5) and (−0.5, 0).
const Dataset& movingRod() {
    static const Dataset recording = [] {
        Dataset all;
        for (const std::string centre : {"[0.5, 0]", "[0, 0.5]", "[-0.5, 0]"}) {
            const Results results = streamedTank({"truth.inclusions.0.center=" + centre}).simulate();
            if (all.source.empty()) all = results.reference.value_or(Dataset());
            all.values.conservativeResize(Eigen::NoChange, all.values.cols() + 1);
            all.values.rightCols(1) = results.data.values;
        }
        return all;
    }();
    return recording;
}

double figureOf(const Stream& stream, const Batch& batch, std::size_t method, Index frame, const std::string& name) {
    const auto figures = frameFigures(stream.setup().methods.at(method), batch.methods.at(method), frame);
    return std::map(figures.begin(), figures.end()).at(name);
}

/// A line for each frame, in the model's order.
std::vector<std::string> rodLines() {
    std::vector<std::string> lines;
    for (const auto& frame : movingRod().values.colwise())
        lines.push_back(fmt::format("{}\n", fmt::join(Vector(frame.real()), ",")));
    return lines;
}

/// Runs a shell script, in which `stream` is the command for the tank, and $0 a folder.
Finished runStreamScript(const Scratch& scratch, const std::string& script) {
    const std::string command =
        fmt::format("stream() {{ '{}' stream '{}' -o \"$0/out\" --set data.order=model "
                    "--set methods.0.regularizer.weight=1000 --set '{}' \"$@\"; }}\n",
                    buildPath("bin/lenz").string(), sourcePath("configs/eit-tank.json").string(),
                    fmt::join(coarseTank, "' --set '"));
    return runProgram({"/bin/sh", "-c", command + script, scratch / ""});
}

TEST_CASE("a linear method's map gives each frame the image that a run on that frame does") {
    // Errors that do not depend on the frame, and given weights, leave a run nothing to choose.
    const std::string methods = R"(methods=[
        {"name": "water", "algorithm": "gauss-newton", "parametrization": "uniform", "fit": "reference"},
        {"algorithm": "one-step", "regularizer": {"type": "laplacian", "weight": 1000}, "start": "water"},
        {"name": "nuisance", "algorithm": "one-step", "regularizer": {"type": "noser", "weight": 100},
         "estimate": ["conductivity", "contact_impedance"], "parametrization": {"type": "coarse", "size": 0.4}},
        {"algorithm": {"type": "tsvd", "rank": 39}},
        {"algorithm": "greit", "regularizer": {"type": "tikhonov", "weight": 1000}},
        {"name": "edges", "algorithm": "one-step", "regularizer": {"type": "tv", "weight": 100}}])";
    Stream stream(streamedTank({methods, "data.frame=2"}), movingRod());
    const Batch& batch = stream.push(movingRod());
    const Results run = streamedTank({methods, "truth=null", "data.frame=3", "data.reference_frame=1"})
                            .withData(movingRod(), {movingRod()})
                            .run();
    CHECK(batch.methods[0].parameters.size() == 0);
    for (std::size_t m = 1; m < run.methods.size(); ++m) {
        CAPTURE(run.methods[m].name);
        CHECK(relativeError(batch.methods[m].parameters.col(2), run.methods[m].state.parameters) < 1e-7);
        CHECK(batch.methods[m].figures[2].empty() == (run.methods[m].name != "edges")); // A map solves no model.
    }
}

TEST_CASE("every kind of method follows a moving rod, and one that iterates goes on from its last image") {
    Stream stream(streamedTank({R"(methods=[{"algorithm": "back-projection"}, {"algorithm": "tsvd"},
        {"algorithm": "greit"}, {"algorithm": "gauss-newton", "regularizer": {"type": "laplacian", "weight": 1000}},
        {"algorithm": "threshold", "start": "greit"}])"}),
                  movingRod());
    const Batch batch = stream.push(movingRod());
    for (std::size_t m = 0; m < batch.methods.size(); ++m) {
        CAPTURE(m);
        CHECK(figureOf(stream, batch, m, 1, "lower_x") == within(0.5, 0.1));
        CHECK(figureOf(stream, batch, m, 2, "lower_y") == within(0.5, 0.1));
        CHECK(figureOf(stream, batch, m, 3, "lower_x") == within(-0.5, 0.1));
    }
    Dataset again = movingRod();
    again.values = again.values.rightCols(1).eval();
    const Batch& next = stream.push(again);
    CHECK(next.numbers == std::vector<Index>{5});
    CHECK(figureOf(stream, next, 3, 0, "iterations") <= 1);
    CHECK(figureOf(stream, batch, 3, 3, "iterations") > 2);
}

TEST_CASE("frames from standard input become a series, and the bad ones are reported and skipped") {
    const Scratch scratch;
    const std::vector<std::string> lines = rodLines();
    scratch.write("in.txt", "Monday\n" + lines[0] + "# moving\n" + lines[1] + "1,2,3\nnan" +
                                lines[2].substr(lines[2].find(',')) + lines[3] + lines[3].substr(0, 50));
    const Finished done = runStreamScript(
        scratch, R"(cat "$0/in.txt" | stream - --set 'output.writers=["csv", "vtu", "npy", "report"]')");
    CHECK_CONTAINS(done.output, "6 frames, of which 3 were skipped");
    CHECK_CONTAINS(done.errors, "frame 3 is skipped: standard input");
    CHECK_CONTAINS(done.errors, "frame 4 is skipped: a value is missing");
    CHECK_CONTAINS(done.errors, "frame 6 is skipped: standard input ends inside it");
    CHECK(runPython("sdk/runner/open_series.py", {scratch / "out/change"}) == "1 2 5\n");
    CHECK_CONTAINS(readBytes(scratch / "out/report.html"), R"(type="range" min="0" max="2")");
    CHECK_CONTAINS(runStreamScript(scratch, R"(stream "$0/in.txt")").errors, "a new or an empty folder");
}

TEST_CASE("a file and a folder are imaged while they grow, until Ctrl-C") {
    // Each frame is added only once the one before has been written.
    for (const auto& [source, adding] :
         {std::pair("in.txt", R"(cat "$0/$i.txt" >> "$0/in.txt")"),
          std::pair("in", R"(mkdir -p "$0/in"; cp "$0/$i.txt" "$0/in/$((i + 8)).txt")")}) {
        const Scratch scratch;
        const std::vector<std::string> lines = rodLines();
        for (std::size_t i = 0; i < lines.size(); ++i) scratch.write(fmt::format("{}.txt", i + 1), lines[i]);
        const Finished done = runStreamScript(scratch, fmt::format(R"(
            i=1; {1}
            (for i in 2 3 4 end; do
                until [ -e "$0/out/change/frames/00000${{last:=1}}.vtu" ]; do kill -0 $$ || exit; sleep 0.05; done
                [ $i = end ] || {{ {1}; }}; last=$i
            done; pkill -INT -P $$ -x lenz) &
            stream "$0/{0}" --wait 100 --set 'output.writers=["csv", "vtu"]')",
                                                                   source, adding));
        CHECK_CONTAINS(done.output, "4 frames, of which 0 were skipped");
        const TextTable table(scratch / "out/change/series.csv");
        CHECK(table.numbers(table.requiredColumn({"lower_x"}))[3] < -0.3);
    }
}

TEST_CASE("a capacitance sensor's linear stream gives the volume fraction of each frame") {
    const Settings sensor{
        "mesh.size=0.008",           "mesh.edge_size=0.004",
        "model.high_permittivity=3", "data.reference=true",
        "data.high_reference=true",  R"(methods=[{"algorithm": "one-step", "regularizer": "laplacian"}])"};
    const Results results = config("ect.json", sensor).simulate();
    Dataset frames = results.data;
    frames.errors.resize(0, 0);
    frames.values.resize(frames.values.rows(), 3);
    frames.values << results.reference.value_or(Dataset()).values, results.data.values,
        results.highReference.value_or(Dataset()).values;
    Stream stream(config("ect.json", sensor).with({"data.frame=2", "data.high_reference_frame=3"}), frames);
    const Batch& batch = stream.push(frames);
    CHECK(figureOf(stream, batch, 0, 0, "volume_fraction") < 0.02);
    CHECK(figureOf(stream, batch, 0, 2, "volume_fraction") > 0.8);
}

TEST_CASE("the pail's ball circles" * doctest::skip(!exists(sharedPath("data")))) {
    const Scratch scratch;
    const Finished done =
        runLenz({"stream", sourcePath("configs/eit-pail.json"),
                 sharedPath("data/eidors/ottawa_goemf2/vitro041005_ph3t1_001.get"), "-o", scratch / "out", "--set",
                 "data.reference_frame=all", "--set", R"(output.writers=["csv"])"});
    CHECK_CONTAINS(done.output, "750 frames, of which 0 were skipped");
    const TextTable table(scratch / "out/change/series.csv");
    ComplexVector places = table.required("lower_x");
    places.imag() = table.required("lower_y");
    // Before frame 180 the centre jumps about.
    const Vector steps = places.tail(569).cwiseQuotient(places.segment(180, 569)).array().arg();
    Vector turns = steps / (2 * std::numbers::pi);
    std::partial_sum(turns.begin(), turns.end(), turns.begin());
    CHECK(turns.minCoeff() < -1);                          // Clockwise first,
    CHECK(turns[turns.size() - 1] > turns.minCoeff() + 2); // and then the other way.
    CHECK((steps.array().abs() > 0.35).count() < 30);
}

} // namespace
} // namespace lenz::test
