// The forward solve and the Jacobian of a tank with 32 electrodes and 928 adjacent channels.

#include "timing.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/log.hpp>
#include <lenz/pipeline.hpp>

#include <fmt/core.h>

namespace lenz::bench {
namespace {

void timeTank(const Registry& registry, const char* name, const std::vector<std::string>& settings) {
    const auto forward = Pipeline::fromText(registry, R"({
        "lenz": 1,
        "mesh": {"type": "disc", "radius": 1, "electrodes": {"count": 32, "width": 0.1}},
        "model": {"type": "ert", "materials": {"domain": {"conductivity": 1}}}})",
                                            settings)
                             .forwardModel();
    const ForwardModel& model = *forward.first;
    std::shared_ptr<const Solution> solution;
    const double solve = bestSeconds(5, [&] { solution = model.solve(forward.second); });
    const double jacobian = bestSeconds(
        5, [&] { std::ignore = dynamic_cast<const Differentiable&>(model).derivative(solution)->factors(); });
    fmt::print("ert, {}: {} cells, solve {:.1f} ms, Jacobian {:.1f} ms\n", name, model.parameters().blocks()[0].size(),
               1e3 * solve, 1e3 * jacobian);
}

} // namespace
} // namespace lenz::bench

int main() try {
    lenz::setVerbosity(lenz::Verbosity::Quiet);
    const lenz::Registry registry(lenz::Registry::standardPlaces());
    lenz::bench::timeTank(registry, "defaults", {});
    lenz::bench::timeTank(registry, "first order", {"model.order=1"});
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
