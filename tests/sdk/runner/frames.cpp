#include "support/decay_model.hpp"

namespace lenz::test {
namespace {

/// Two channels in four frames. One value is missing.
constexpr const char* recording = "t,frame,value,error\n0,1,1,0.3\n0,2,2,0.4\n0,3,6,0.3\n0,4,7,0.4\n"
                                  "1,1,10,1\n1,2,,1\n1,3,30,1\n1,4,50,1\n";

Results framesOf(const Scratch& scratch, Settings settings) {
    settings.insert(settings.end(), {"truth=null", "data.file=" + scratch.write("frames.csv", recording),
                                     "methods.0.algorithm.iterations=0"});
    return pipeline(decayPipeline(), settings).run();
}

TEST_CASE("several frames give their mean, whose error is smaller, and a missing value stays out of it") {
    const Scratch scratch;
    const Results results = framesOf(scratch, {"data.frame=4", R"(data.reference_frame={"to": 2})"});
    CHECK(results.data.values == Eigen::Vector2cd(7, 50));
    CHECK(results.reference.value_or(Dataset()).values == Eigen::Vector2cd(1.5, 10));
    CHECK(relativeError(results.reference.value_or(Dataset()).errors.real(), Eigen::Vector2d(0.25, 1)) < 1e-15);
    CHECK(framesOf(scratch, {"data.frame=all"}).data.values == Eigen::Vector2cd(4, 30));
    CHECK(framesOf(scratch, {"data.frame=[1, 4]"}).data.values == Eigen::Vector2cd(4, 30));
    CHECK(framesOf(scratch, {R"(data.frame={"from": 3})"}).data.values == Eigen::Vector2cd(6.5, 40));
    CHECK_CONTAINS(inputError([&] { framesOf(scratch, {"data.frame=[1, 5]"}); }), "data.frame[1]: is 5, but");
    CHECK_CONTAINS(inputError([&] { framesOf(scratch, {R"(data.frame={"from": 3, "to": 2})"}); }), "must not be less");
}

TEST_CASE("the quality report gives the place and the reason of each row that is left out") {
    const Scratch scratch;
    const std::vector<Omission> missing = framesOf(scratch, {"data.frame=2"}).quality.omissions;
    REQUIRE(missing.size() == 1);
    CHECK_CONTAINS(missing[0].place, "frames.csv, line ");
    CHECK(missing[0].reason == "its value is missing");
    CHECK(framesOf(scratch, {"data.frame=1", "data.reference_frame=2"}).quality.omissions.at(0).reason ==
          "the reference has no value for it");
}

TEST_CASE("a reference that lists each channel once serves all of its repeats, and keeps its lines") {
    const Scratch scratch;
    std::string repeated = "t,value\n";
    for (int i = 0; i < 40; ++i) repeated += i % 2 == 0 ? "0,1\n" : "1,2\n";
    const Results results =
        pipeline(decayPipeline(), {"truth=null", "data.file=" + scratch.write("data.csv", repeated),
                                   "data.reference=" + scratch.write("before.csv", "t,value\n1,20\n0,10\n"),
                                   "methods.0.algorithm.iterations=0"})
            .run();
    const Dataset reference = results.reference.value_or(Dataset());
    CHECK(reference.values == Eigen::Vector2cd(10, 20).replicate(20, 1));
    CHECK_CONTAINS(reference.place(38), "before.csv, line 3");
    CHECK_CONTAINS(reference.place(39), "before.csv, line 2");
}

TEST_CASE("magnitudes are compared with the model's magnitudes, and with no other part") {
    const Vector times = Vector::LinSpaced(10, 0, 9);
    const Dataset magnitudes{.channels = {.columns = {"t"}, .labels = times},
                             .values = Vector(3 * (-0.4 * times).array().exp()),
                             .part = "amplitude"};
    const Settings turning{"truth=null", "model.turning=2"};
    const MethodResult fit = pipeline(decayPipeline(), turning).withData(magnitudes).run().methods.at(0);
    CHECK(valuesOf(fit.state, "rate")[0] == within(0.4, 1e-6));
    const Pipeline real = pipeline(decayPipeline(), {"truth=null", "model.turning=2", "data.use=real"});
    CHECK_CONTAINS(inputError([&] { std::ignore = real.withData(magnitudes).check(); }), "holds only the amplitude");
}

} // namespace
} // namespace lenz::test
