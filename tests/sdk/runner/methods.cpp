#include "support/decay_model.hpp"

#include <lenz/log.hpp>

#include <fmt/format.h>

namespace lenz::test {
namespace {

MethodResult fitDecay(const Settings& settings = {}) {
    return pipeline(decayPipeline(), settings).run().methods.back();
}

/// gain · amplitude · exp(−0.4 t) + shift, with the rows in reverse order.
std::string decayTable(double amplitude, double gain = 1, double shift = 0) {
    std::string text = "t,value\n";
    for (int t = 9; t >= 0; --t) text += fmt::format("{},{}\n", t, gain * amplitude * std::exp(-0.4 * t) + shift * t);
    return text;
}

TEST_CASE("a model with nothing but solve is fitted through finite differences, real or complex") {
    for (const std::string turning : {"0", "0.7"}) {
        const MethodResult fit = fitDecay({"model.turning=" + turning});
        CHECK(fit.status == Status::Converged);
        CHECK(relativeError(fit.state.parameters, Eigen::Vector3d(3, 0.4, 0)) < 1e-8);
    }
}

TEST_CASE("a design problem is fitted to its model's target") {
    CHECK(relativeError(fitDecay({"truth=null", "data.type=target"}).state.parameters, Eigen::Vector3d(5, 0.25, 0)) <
          1e-8);
}

TEST_CASE("a method estimates the blocks that it lists, and the others keep their start") {
    const MethodResult fit = fitDecay(
        {"truth.values.offset=0.5", R"(methods.0.estimate=["rate", "offset"])", R"(methods.0.start={"amplitude": 3})"});
    CHECK(relativeError(fit.state.parameters, Eigen::Vector3d(3, 0.4, 0.5)) < 1e-8);
    CHECK(fit.state.layout.blocks()[0].role == Role::Fixed);
}

TEST_CASE("with a bound in the way, the result is the constrained minimum") {
    const Vector times = Vector::LinSpaced(10, 0, 9);
    const Vector shape = (-0.3 * times).array().exp();
    const double amplitude = shape.dot(Vector(3 * (-0.4 * times).array().exp())) / shape.squaredNorm();
    const MethodResult fit = fitDecay({"methods.0.bounds.rate=[0, 0.3]"});
    CHECK(fit.status == Status::Converged);
    CHECK(valuesOf(fit.state, "rate")[0] == 0.3);
    CHECK(valuesOf(fit.state, "amplitude")[0] == within(amplitude, 1e-7));
}

TEST_CASE("of several starts the best fit is kept, though one is infeasible") {
    const MethodResult fit =
        fitDecay({"methods.0.algorithm.iterations=0", R"(methods.0.start=[{"rate": 11}, {"rate": 0.3}, {"rate": 2}])"});
    CHECK(fit.status == Status::Limit);
    CHECK(valuesOf(fit.state, "rate")[0] == 0.3);
}

TEST_CASE("rows are matched by label, repeats all count, and missing values are left out") {
    const Scratch scratch;
    const Results results =
        pipeline(decayPipeline(), {"data.file=" + scratch.write("d.csv", decayTable(2) + "0,2\n3,NaN\n4,\n")}).run();
    CHECK(results.data.channels.size() == 11);
    CHECK(relativeError(results.methods[0].state.parameters, Eigen::Vector3d(2, 0.4, 0)) < 1e-8);
}

TEST_CASE("a difference cancels an offset, and a ratio a gain") {
    const Scratch scratch;
    const auto fitted = [&](double gain, double shift, const std::string& change) {
        return fitDecay(
                   {"data.file=" + scratch.write("d.csv", decayTable(3, gain, shift)), "data.change=" + change,
                    "data.reference=" + scratch.write("r.csv", decayTable(1, gain, shift)),
                    R"(methods.0={"name": "rate", "algorithm": "gauss-newton", "fit": "reference", "estimate": ["rate"],
                                       "bounds": {"rate": [0.4, 0.4]}})",
                    R"(methods.1={"algorithm": "one-step", "start": "rate", "estimate": ["amplitude"]})"})
            .state.parameters;
    };
    CHECK(relativeError(fitted(1, 0.2, "difference"), Eigen::Vector3d(3, 0.4, 0)) < 1e-8);
    CHECK(relativeError(fitted(1.7, 0, "ratio"), Eigen::Vector3d(3, 0.4, 0)) < 1e-8);
}

TEST_CASE("a calibration uses the whole reference, though the data lack most channels") {
    const Scratch scratch;
    const MethodResult fit =
        fitDecay({"data.file=" + scratch.write("d.csv", "t,value\n3,1\n"), "methods.0.fit=reference",
                  "data.reference=" + scratch.write("r.csv", decayTable(2))});
    CHECK(relativeError(fit.state.parameters, Eigen::Vector3d(2, 0.4, 0)) < 1e-8);
}

TEST_CASE("a result that should not be believed comes with a warning") {
    const Scratch scratch;
    const auto warnings = [&](const std::string& table, Settings settings = {}) {
        std::ignore = takeWarnings();
        settings.push_back("data.file=" + scratch.write("d.csv", table));
        return fmt::format("{}", fmt::join(pipeline(decayPipeline(), settings).run().warnings, " "));
    };
    CHECK(warnings(decayTable(2)) == "");
    CHECK_CONTAINS(warnings(decayTable(-2), {"methods.0.bounds.amplitude=[0.5, 9]"}),
                   "They seem to have the opposite sign to the model's.");
    CHECK_CONTAINS(warnings(decayTable(9), {"data.reference=" + scratch.write("r.csv", decayTable(8))}),
                   "times what the model gives for its background");
    CHECK_CONTAINS(warnings("t,frequency,value\n0,1,2\n0,2,2\n1,1,1\n"), "no use for the column \"frequency\"");
}

TEST_CASE("simulate gives the reference too, if asked") {
    const Results results = pipeline(decayPipeline(), {"data.reference=true"}).simulate();
    CHECK(relativeError(results.reference.value_or(Dataset()).values,
                        Vector((-Vector::LinSpaced(10, 0, 9)).array().exp())) < 1e-14);
}

TEST_CASE("simulated noise has the stated size, and its seed decides it") {
    const auto simulated = [](int seed) {
        return pipeline(decayPipeline(), {"model.turning=1", "data.noise=0.01", fmt::format("data.seed={}", seed)})
            .simulate()
            .data;
    };
    const ComplexVector exact = pipeline(decayPipeline(), {"model.turning=1"}).simulate().data.values;
    double sum = 0;
    for (int seed = 0; seed < 100; ++seed)
        sum += ((simulated(seed).values - exact).array() / exact.array()).abs2().sum();
    CHECK(std::sqrt(sum / 2000) == within(0.01, 0.05));
    CHECK(relativeError(simulated(1).errors.real(), 0.01 * exact.cwiseAbs()) < 1e-12);
    CHECK(simulated(1).values == simulated(1).values);
    CHECK(simulated(1).values != simulated(2).values);
}

TEST_CASE("a method that throws is reported with its iterate, and stops only those that start from it") {
    const Results results = pipeline(decayPipeline(), {"methods.0.algorithm=breaking",
                                                       R"(methods.1={"algorithm": "one-step", "start": "fit"})",
                                                       R"(methods.2={"algorithm": "gauss-newton"})"})
                                .run();
    CHECK(results.methods[0].status == Status::Failed);
    CHECK(results.methods[0].state.parameters.size() == 3);
    CHECK(results.methods[1].reason == "its start, \"fit\", failed.");
    CHECK(results.methods[2].status == Status::Converged);
}

TEST_CASE("a cancelled run keeps its last iterate") {
    std::atomic<bool> cancel = false;
    const Observer observer{[&](const std::string&, int iteration, double) { cancel = iteration == 2; }, &cancel};
    const MethodResult fit = pipeline(decayPipeline()).run(observer).methods[0];
    CHECK(fit.status == Status::Limit);
    CHECK(fit.iterations() == 2);
    CHECK(fit.chi2 < fit.history[0].chi2);
}

TEST_CASE("what cannot work is refused before solving, with its cause") {
    const Scratch scratch;
    const auto error = [](const Settings& settings) { return checkError(decayPipeline(), settings); };
    const auto file = [&](const std::string& text) { return "data.file=" + scratch.write("d.csv", text); };
    CHECK_CONTAINS(error({"methods.0.sensitivity=adjoint"}),
                   "methods[0].sensitivity: \"adjoint\" cannot be used: the model has no exact derivative");
    CHECK_CONTAINS(error({"methods.0.regularizer=tv"}), "needs a field with neighbours");
    CHECK_CONTAINS(error({"methods.0.algorithm=threshold"}), "it needs an image");
    CHECK_CONTAINS(error({"methods.0.start=later"}), "no earlier method is called \"later\"");
    CHECK_CONTAINS(error({"methods.0.name=../up"}), "no dot or slash");
    CHECK_CONTAINS(error({R"(methods.1={"name": "fit", "algorithm": "one-step"})"}), "also called \"fit\"");
    CHECK_CONTAINS(error({"methods.0.fit=reference"}), "needs data.reference");
    CHECK_CONTAINS(error({"methods.0.bounds.rat=[0, 1]"}), "Did you mean \"rate\"?");
    CHECK_CONTAINS(error({"methods.0.bounds.rate=[-2, -1]"}), "overlap what the model allows");
    CHECK_CONTAINS(error({"truth.values.rate=-1"}), "the model allows 0 to inf");
    CHECK_CONTAINS(error({"truth.inclusions=[]"}), "the model takes no inclusions");
    CHECK_CONTAINS(error({R"(mesh={"type": "disc", "radius": 1})"}), "the model uses no mesh");
    CHECK_CONTAINS(error({"truth=null"}), "needs a \"file\"");
    CHECK_CONTAINS(error({file("t,value\n0,1\n0.5,1\n")}), "d.csv, line 3: the model has no channel with t = 0.5.");
    CHECK_CONTAINS(error({file("time,value\n0,1\n")}), "the column \"t\" is missing");
    CHECK_CONTAINS(error({file("1\n2\n3\n")}), "3 values without labels, but the model has 10 channels");
    CHECK_CONTAINS(error({file("t,re,im\n0,1,1\n")}), "the model is real but");
    CHECK_CONTAINS(error({file("t,value\n0,1\n1,0\n"), "data.error=0.01"}), "line 3: the error is 0");
    CHECK_CONTAINS(error({file("t,frame,value\n0,1,1\n0,2,1\n")}), "must choose one of the 2 frames");
}

} // namespace
} // namespace lenz::test
