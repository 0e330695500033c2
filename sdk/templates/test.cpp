#include <lenz/sdk/testing.hpp>

using namespace lenz;

TEST_CASE("the pipeline's components keep their contracts") {
    testing::expectPassed(verify(testing::load("pipeline.json")));
}

TEST_CASE("every method explains the data down to their noise") {
    const Results results = testing::load("pipeline.json").run();
    for (const MethodResult& method : results.methods) {
        INFO(method.name, ": ", method.reason);
        CHECK(method.status == Status::Converged);
        CHECK(method.history.front().chi2 > 10);
        CHECK(method.chi2 < 2);
    }
}
