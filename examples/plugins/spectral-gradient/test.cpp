#include <lenz/sdk/testing.hpp>

using namespace lenz;

TEST_CASE("the algorithm keeps its contract") { testing::expectPassed(verify(testing::load("pipeline.json"))); }

TEST_CASE("it ends where Levenberg-Marquardt does, also on a bound") {
    for (const std::string bounds : {"null", R"({"outer": [0.0014, 0.00155]})"}) {
        const Results results =
            testing::load("pipeline.json", {"methods.new.bounds=" + bounds, "methods.known.bounds=" + bounds}).run();
        const Vector& found = results.methods[0].state.parameters;
        const Vector& known = results.methods[1].state.parameters;
        CHECK(results.methods[0].status == Status::Converged);
        CHECK(found[0] == doctest::Approx(known[0]).scale(0).epsilon(1e-4));
        CHECK(found[1] == doctest::Approx(known[1]).scale(0).epsilon(1e-4));
    }
}
