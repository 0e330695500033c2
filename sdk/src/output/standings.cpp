#include <lenz/sdk/standings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz {

Standings standings(const std::vector<MethodResult>& methods) {
    Quantities blanks;
    for (const MethodResult& method : methods) {
        for (const Quantity& metric : method.metrics) {
            if (std::ranges::count(blanks, metric.name, &Quantity::name) == 0) blanks.push_back({metric.name, ""});
        }
    }
    Standings tables;
    for (const MethodResult& method : methods) {
        tables.fits.push_back({{"status", std::string(statusName(method.status))},
                               {"iterations", fmt::to_string(method.iterations())},
                               {"chi2", method.chi2},
                               method.weight ? Quantity{"weight", *method.weight} : Quantity{"weight", ""},
                               {"solves", fmt::to_string(method.work.solves)},
                               {"jacobians", fmt::to_string(method.work.jacobians)},
                               {"seconds", std::round(1e3 * method.work.seconds) / 1e3}});
        Quantities& scores = tables.scores.emplace_back(blanks);
        for (const Quantity& metric : method.metrics) *std::ranges::find(scores, metric.name, &Quantity::name) = metric;
    }
    return tables;
}

} // namespace lenz
