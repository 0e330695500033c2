#include "support/harness.hpp"

#include <lenz/transform.hpp>

namespace lenz::test {
namespace {

std::shared_ptr<Transform> partOf(const std::string& name, const Vector& measured, bool complex = true) {
    return registry().createNamed<Transform>(name, {complex, measured, Vector()});
}

TEST_CASE("the parts of 3 + 4i and of -2i, and their derivatives") {
    const Vector data{{3, 0, 4, -2}};
    const Vector direction{{0.3, -0.7, 0.5, 0.2}};
    const std::map<std::string, Vector> wanted{{"complex", data},
                                               {"real", Vector{{3, 0}}},
                                               {"imag", Vector{{4, -2}}},
                                               {"amplitude", Vector{{5, 2}}},
                                               {"phase", Vector{{53.13010235415598, -90}}}};
    for (const auto& [name, values] : wanted) {
        const auto part = partOf(name, data);
        const Vector difference = (part->apply(data + 1e-6 * direction) - part->apply(data - 1e-6 * direction)) / 2e-6;
        CHECK_MESSAGE((part->apply(data) - values).norm() < 1e-12, name);
        CHECK_MESSAGE((part->derivative(data) * direction - difference).norm() < 1e-7, name);
    }
}

TEST_CASE("the phase does not jump between a measurement at 135 degrees and a prediction at -135") {
    CHECK(partOf("phase", Vector{{-1, 1}})->apply(Vector{{-1, -1}})[0] == doctest::Approx(225));
}

TEST_CASE("real data have an amplitude but no phase") {
    const Vector data{{-2, 3}};
    CHECK(partOf("amplitude", data, false)->apply(data) == Vector{{2, 3}});
    CHECK_THROWS_WITH(partOf("phase", data, false), doctest::Contains("are real"));
}

} // namespace
} // namespace lenz::test
