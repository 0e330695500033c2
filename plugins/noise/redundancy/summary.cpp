#include "summary.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace lenz::redundancy {

void summarize(const std::vector<NoiseSource>& sources, const Variances& variances, Whitening& whitening) {
    constexpr double faultyFactor = 5;
    whitening.details.push_back({"redundant_data", std::round(variances.redundancy)});
    Plot plot{.name = "noise", .title = "Noise of each sensor", .x = {"sensor"}, .y = {"standard deviation", "", true}};
    std::set<double> faulty;
    for (std::size_t s = 0; s < sources.size(); ++s) {
        const Level& level = variances.levels[s];
        if (level.typical == 0) continue;
        whitening.details.push_back({sources[s].name + "_noise", level.typical, sources[s].unit});
        if (sources[s].sensors.empty()) continue;
        Series& series = plot.series.emplace_back(Series{.label = sources[s].name, .style = Series::Style::Points});
        std::ranges::replace(series.label, '_', ' ');
        plot.y.unit = sources[s].unit;
        for (const auto& [sensor, deviation] : level.bySensor) {
            series.x.push_back(sensor);
            series.y.push_back(deviation);
            if (deviation > faultyFactor * level.typical) faulty.insert(sensor);
        }
    }
    if (plot.series.empty()) return;
    whitening.details.push_back({"noisy_sensors", std::vector(faulty.begin(), faulty.end())});
    whitening.plots.push_back(std::move(plot));
}

} // namespace lenz::redundancy
