#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/testing.hpp>

using namespace lenz;

namespace {

/// For a uniform bar, iωμ₀/2π Σ sinc²(nβ/2) cos(nθ) Iₙ(x) / x Iₙ′(x) over all whole n. The strips span the angle β and
/// are θ apart, and x² = iωμ₀σR².
Complex exactImpedance(double apart) {
    constexpr double radius = 0.04;
    constexpr double halfSpan = 0.01 / radius / 2;
    const Complex factor(0, 2 * std::numbers::pi * 15 * vacuumPermeability);
    const Complex x = radius * std::sqrt(factor * 3e7);
    Complex ratio = 0; // Iₙ₊₁ / Iₙ, by its recurrence.
    Complex sum = 0;
    for (int order = 5000; order >= 0; --order) {
        const double n = order;
        ratio = 1.0 / (2 * (n + 1) / x + ratio);
        const double weight = order == 0 ? 1 : 2 * std::pow(std::sin(n * halfSpan) / (n * halfSpan), 2);
        sum += weight * std::cos(n * apart) / (n + x * ratio);
    }
    return factor * sum / (2 * std::numbers::pi);
}

} // namespace

TEST_CASE("the model keeps its contract") { testing::expectPassed(verify(testing::load("pipeline.json"))); }

TEST_CASE("a uniform bar has the impedances of the Bessel series") {
    const Dataset data = testing::load("pipeline.json", {"truth=null"}).simulate().data;
    double worst = 0;
    for (Index i = 0; i < data.channels.size(); ++i) {
        const double apart = std::numbers::pi / 5 * (data.channels.labels(i, 0) - data.channels.labels(i, 1));
        worst = std::max(worst, std::abs(data.values(i) / exactImpedance(apart) - 1.0));
    }
    CHECK(worst < 0.002);
}

TEST_CASE("the image is lowest in the porous patch") {
    const MethodResult result = testing::load("pipeline.json").run().methods.front();
    REQUIRE(result.status == Status::Converged);
    Index lowest = 0;
    CHECK(result.state.parameters.minCoeff(&lowest) < 2e7);
    const Matrix& points = result.state.layout.blocks().front().field->points;
    CHECK(std::hypot(points(0, lowest) - 0.018, points(1, lowest) - 0.012) < 0.005);
}
