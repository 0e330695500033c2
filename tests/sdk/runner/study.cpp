#include "support/decay_model.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/runner/study.hpp>
#include <lenz/sdk/table.hpp>
#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

namespace lenz::test {
namespace {

StudyResults runStudy(const Pipeline& whole, const std::string& folder, const std::atomic<bool>* cancel = nullptr) {
    return Study(whole).run(folder, cancel).value_or(StudyResults());
}

Pipeline decayStudy(const std::string& study, Settings more = {}) {
    more.insert(more.begin(), {"study=" + study, R"(output.writers=["json", "csv"])"});
    return pipeline(decayPipeline(), more);
}

TEST_CASE("each job's warning is kept, and the report folds those that differ only in their numbers") {
    const Scratch scratch;
    const Pipeline rough = config("cable.json", {R"(methods=[{"algorithm": "levenberg-marquardt",
        "bounds": {"inner": [0.0001, 0.0002], "outer": [0.0003, 0.0004]}}])",
                                                 "study.repeats=3", R"(output.writers=["report"])"});
    const StudyResults study = runStudy(rough, scratch / "out");
    REQUIRE(study.warnings.size() == 3);
    CHECK_CONTAINS(study.warnings[2], "does not explain the data");
    CHECK_CONTAINS(readBytes(scratch / "out/report.html"), "<summary>2 more like it</summary>");
}

TEST_CASE("a study's figures keep their units, in jobs that were finished earlier too") {
    const Scratch scratch;
    const Pipeline whole = config("cable.json", {R"(study={"sweep": {"data.error.of_rms": [0.001, 0.002]}})"});
    runStudy(whole, scratch / "out");
    REQUIRE(runStudy(whole, scratch / "out").reused == 2);
    const Json units = Json::parse(readBytes(scratch / "out/result.json"))["study"]["units"];
    CHECK(units.at("inner") == "m");
    CHECK(units.at("ring_radius") == "m");
    CHECK(units.at("lost_section").get<std::string>().empty());
    const std::string page = readBytes(scratch / "out/report.html");
    CHECK_CONTAINS(page, "<th>ring radius (m)</th>");
    CHECK_CONTAINS(page, "<th>data.error.of_rms</th>");
}

TEST_CASE("each job is the plain run at its point and seed, and a row has the mean and the spread of its runs") {
    const Scratch scratch;
    const StudyResults study =
        runStudy(decayStudy(R"({"sweep": {"data.error": [0.01, 0.02], "data.seed": [5, 50, 500]}, "repeats": 2})"),
                 scratch / "out");
    REQUIRE(study.rows.size() == 6);
    const auto plain = [](const std::string& seed) {
        return pipeline(decayPipeline(), {"data.error=0.02", "data.seed=" + seed}).run().methods.at(0).chi2;
    };
    const auto [mean, spread] = study.rows[4].figures.at("chi2");
    CHECK(mean == doctest::Approx((plain("50") + plain("51")) / 2));
    CHECK(spread == doctest::Approx(std::abs(plain("50") - plain("51")) / std::sqrt(2)));
    const TextTable table(scratch / "out/study.csv");
    CHECK(table.required("data.seed")[4] == 50);
    CHECK(table.required("chi2_spread")[4] == spread);
    CHECK(TextTable(scratch / "out/runs.csv").size() == 12);
}

TEST_CASE("a bad file stops no other job, and a restart repeats only what failed or changed") {
    const Scratch scratch;
    const Pipeline simulation = pipeline(decayPipeline(), {"data.noise=0.01", R"(output.writers=["csv"])"});
    simulation.write(simulation.simulate(), scratch / "simulated");
    const std::string table = readBytes(scratch / "simulated/data.csv");
    scratch.write("a.csv", table);
    scratch.write("b.csv", "nothing");
    scratch.write("c.csv", table);
    const Pipeline whole = decayStudy(R"({"files": ")" + scratch / "" + R"(", "pattern": "*.csv"})");

    const StudyResults first = runStudy(whole, scratch / "out");
    REQUIRE(first.runs.size() == 3);
    CHECK_CONTAINS(first.runs[1].reason, "b.csv: there are no rows of numbers");
    CHECK(first.rows.at(0).runs == 2);

    const int solves = decaySolves();
    CHECK(runStudy(whole, scratch / "out").reused == 2);
    CHECK(decaySolves() == solves);
    scratch.write("b.csv", table);
    scratch.write("c.csv", table + "# checked\n");
    const StudyResults last = runStudy(whole, scratch / "out");
    CHECK(last.reused == 1);
    CHECK(last.rows.at(0).runs == 3);
    scratch.write("a.tables.json", "{}");
    CHECK(runStudy(whole, scratch / "out").reused == 2);
}

TEST_CASE("a cancelled study keeps no half of a job, and a bad study is refused before any") {
    const Scratch scratch;
    static std::atomic<bool> cancelled = false;
    struct Interrupted final : Algorithm {
        Outcome run(const Problem& problem, Monitor& /*monitor*/) const override {
            cancelled = true;
            return {Status::Limit, "cancelled", problem.evaluate(problem.start())};
        }
    };
    Registrar registrar;
    registrar.add<Algorithm, Interrupted>("interrupted", "");
    registry().add(registrar);
    const Pipeline whole = decayStudy(R"({"repeats": 3})", {"data.error=0.01", "methods.0.algorithm=interrupted"});
    CHECK(runStudy(whole, scratch / "out", &cancelled).unfinished == 3);
    CHECK(cancelled);
    CHECK_FALSE(std::filesystem::exists(scratch / "out"));

    const auto refusal = [](const std::string& study) { return inputError([&] { Study{decayStudy(study)}; }); };
    CHECK_CONTAINS(refusal(R"({"sweep": {"data.eror": [1]}})"), "Did you mean \"error\"?");
    CHECK_CONTAINS(refusal(R"({"sweep": {"data.seed": [1, -1]}})"), "data.seed");
    CHECK_CONTAINS(refusal(R"({"sweep": {"data.error": [null]}, "repeats": 2})"), "would repeat the same run");
    CHECK_CONTAINS(refusal(R"({"repeats": 2000000})"), "jobs are too many");
}

TEST_CASE("the cable's stability study gives the scatter of the reference's Monte Carlo") {
    const Scratch scratch;
    const Pipeline example =
        Pipeline::fromFile(registry(), sourcePath("examples/cable-stability/noise.json"),
                           {R"(study.sweep={"data.error.relative": [0.0058]})", R"(output.writers=["report"])"});
    const StudyResults study = runStudy(example, scratch / "out");
    // Uniform noise of ±1% has this deviation, and scatters the inner radius by 3.0%.
    CHECK(study.rows.at(1).figures.at("inner").spread / 0.0011 / 0.03 == within(1, 0.1));
    CHECK_CONTAINS(readBytes(scratch / "out/report.html"), "200 of 200 jobs");
    for (const char* name : {"cable-stability/frequency.json", "noise-study/methods.json"})
        CHECK_CONTAINS(runLenz({"check", sourcePath("examples") / name}).output, "The pipeline is valid");
}

TEST_CASE("a study with MUMPS and hypre gives the same numbers under mpirun as on threads") {
    const Scratch scratch;
    const std::string file = scratch.write("study.json", R"({
        "lenz": 1,
        "mesh": {"type": "disc", "radius": 1, "size": 0.3, "edge_size": 0.1, "electrodes": {"count": 8, "width": 0.3}},
        "model": {"type": "ert", "order": 1, "materials": {"domain": {"conductivity": {"re": 1, "im": 0.3}}}},
        "truth": {"inclusions": [{"shape": "circle", "center": [0.4, 0], "radius": 0.3, "material": {"conductivity": 3}}]},
        "data": {"reference": true, "error": 0.001},
        "methods": [{"algorithm": "one-step", "regularizer": "laplacian"}],
        "study": {"sweep": {"model.solver": ["mumps", "multigrid"]}, "repeats": 3},
        "output": {"writers": ["json"]}})");
    CHECK(runLenz({"run", file, "-o", scratch / "threads", "--threads", "2"}).status == 0);
    const Finished spread =
        runProgram({"mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "--mca",
                    "oob_tcp_if_include", "lo", "-n", "2", buildPath("bin/lenz"), "run", file, "-o", scratch / "ranks",
                    "-v", "--set", "study.executor=mpi"});
    CAPTURE(spread.errors);
    REQUIRE(spread.status == 0);
    CHECK_CONTAINS(spread.errors, "job 2 of 6");
    CHECK(spread.errors.find("job 2 of 6") == spread.errors.rfind("job 2 of 6"));
    const auto rows = [&](const std::string& folder) {
        Json all = Json::parse(readBytes(scratch / (folder + "/result.json")))["study"]["rows"];
        for (Json& row : all) row["figures"].erase("seconds");
        return all;
    };
    CHECK(rows("ranks").at(1)["runs"] == 3);
    CHECK(rows("ranks").at(1)["failed"] == 0);
    CHECK(rows("ranks").dump() == rows("threads").dump());
}

} // namespace
} // namespace lenz::test
