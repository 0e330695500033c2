// One flux of a cable with one ring, through the plugin's interface, and the same with its derivative.

#include "timing.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/runner/pipeline.hpp>

#include <fmt/core.h>

namespace lenz::bench {
namespace {

void timeCable(const Registry& registry, const std::string& frequencies) {
    constexpr int repeats = 200;
    const auto forward = Pipeline::fromText(registry, R"({
        "lenz": 1,
        "model": {"type": "cable", "radius": 0.0025, "material": {"conductivity": 4.1e6, "permeability": 100}},
        "truth": {"values": {"inner": 0.001, "outer": 0.0015}}})",
                                            {"model.frequencies=" + frequencies})
                             .forwardModel();
    const ForwardModel& model = *forward.first;
    const auto microseconds = [&](const auto& work) {
        const double seconds = bestSeconds(50, [&] {
            for (int i = 0; i < repeats; ++i) work();
        });
        return 1e6 * seconds / repeats / static_cast<double>(model.channels().size());
    };
    std::shared_ptr<const Solution> solution;
    const double flux = microseconds([&] { solution = model.solve(forward.second); });
    const double derivative =
        microseconds([&] { std::ignore = dynamic_cast<const Differentiable&>(model).derivative(solution); });
    fmt::print("cable, {} Hz: one flux {:.2f} µs, its derivative {:.2f} µs\n", frequencies, flux, derivative);
}

} // namespace
} // namespace lenz::bench

int main() try {
    const lenz::Registry registry(lenz::Registry::standardPlaces());
    for (const char* frequencies :
         {"[10]", "[500]", "[2e3]", "[1e4]", "[1e5]", "[1e8]", "[200,300,400,500,600,700,800]"}) {
        lenz::bench::timeCable(registry, frequencies);
    }
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
