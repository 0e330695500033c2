#include "support/harness.hpp"

namespace lenz::test {
namespace {

Pipeline cableFit(Settings settings = {}) {
    settings.insert(settings.end(), {"truth=null", R"(methods=[{"algorithm": "levenberg-marquardt",
                                                                "start": {"inner": 0.0012, "outer": 0.0015}}])"});
    return config("cable.json", settings);
}

TEST_CASE("data in memory give what the same data give from their files, with a reference too") {
    const Scratch scratch;
    const Pipeline simulation =
        config("cable.json", {"data.noise=0.005", "data.reference=true", "output.writers=[\"csv\"]"});
    const Results made = simulation.simulate();
    simulation.write(made, scratch / "");
    const std::string file = "data.file=" + scratch / "data.csv";
    const auto found = [](const Pipeline& fit) { return valuesOf(fit.run().methods.front().state, "inner"); };

    const Vector alone = found(cableFit().withData(made.data));
    const Vector change = found(cableFit().withData(made.data, {made.reference.value_or(Dataset())}));
    CHECK(alone == found(cableFit({file})));
    CHECK(change == found(cableFit({file, "data.reference=" + scratch / "reference.csv"})));
    CHECK(change != alone);
}

TEST_CASE("data in memory may be bare values, and are refused if their parts disagree") {
    const Dataset whole = config("cable.json").simulate().data;
    const Dataset bare{.channels = {.complex = true}, .values = whole.values};
    CHECK(valuesOf(cableFit().withData(bare).run().methods.front().state, "inner")[0] == within(0.0011, 1e-6));

    const auto error = [](const Dataset& data) {
        return inputError([&] { std::ignore = cableFit().withData(data).check(); });
    };
    CHECK(error({.channels = whole.channels, .values = whole.values.topRows(3)}) ==
          "the data in memory: there are 3 values for 8 channels.");
    CHECK_CONTAINS(error({.channels = whole.channels, .values = whole.values, .errors = ComplexVector::Ones(2)}),
                   "2 errors for 8 values");
    CHECK_CONTAINS(error({.values = whole.values}), "not marked as complex");
    CHECK_CONTAINS(error({}), "has no values");
}

} // namespace
} // namespace lenz::test
