#include "noise.hpp"

namespace lenz::ert {
namespace {

NoiseSource voltageNoise(const Setup& setup, bool driven) {
    const Protocol& protocol = setup.protocol;
    const Index count = protocol.channels.size();
    const Index parts = protocol.channels.complex ? 2 : 1;
    NoiseSource source{driven ? "driven_electrode" : "electrode", "Ω"};
    std::map<std::pair<Index, int>, Index> draws; // By part and drive, and by electrode.
    Entries effect;
    for (Index row = 0; row < parts * count; ++row) {
        const auto [drive, meter] = protocol.uses[row % count];
        for (int electrode = 0; electrode < protocol.meters.rows(); ++electrode) {
            const double weight = protocol.meters(electrode, meter);
            if (weight == 0 || (protocol.drives(electrode, drive) != 0) != driven) continue;
            const auto [draw, isNew] = draws.emplace(std::pair(parts * drive + row / count, electrode), draws.size());
            if (isNew) source.sensors.push_back(electrode + 1);
            effect.emplace_back(row, draw->second, weight * setup.factors[row % count]);
        }
    }
    source.effect = sparseMatrix(parts * count, std::ssize(draws), effect);
    return source;
}

NoiseSource amplitudeNoise(const Protocol& protocol, const ComplexVector& data) {
    const Vector stacked = stack(data, protocol.channels.complex);
    Entries effect;
    for (Index row = 0; row < stacked.size(); ++row)
        effect.emplace_back(row, protocol.uses[row % data.size()].first, stacked[row]);
    return {"amplitude", "", sparseMatrix(stacked.size(), protocol.drives.cols(), effect)};
}

} // namespace

std::vector<NoiseSource> noiseOf(const Setup& setup, const ComplexVector& data) {
    return {voltageNoise(setup, false), voltageNoise(setup, true), amplitudeNoise(setup.protocol, data)};
}

} // namespace lenz::ert
