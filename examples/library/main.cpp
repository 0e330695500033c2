// Lenz as a library: finds the conductivity of a disc from resistances that never touch a file.

#include <lenz/runner/pipeline.hpp>

#include <fmt/core.h>

#include <numbers>

namespace {

constexpr int electrodes = 8;

constexpr const char* study = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.1, "electrodes": {"count": 8, "width": 0}},
    "model": {"type": "ert", "materials": {"domain": {"conductivity": 1}}},
    "data": {"error": 0.01},
    "methods": [{"algorithm": "levenberg-marquardt", "parametrization": "uniform"}]})";

/// In place of an instrument: the exact resistances between points on the rim of a disc of 0.25 S/m, 1 m deep.
lenz::Dataset measure() {
    const auto chord = [](int i, int j) { return std::abs(std::sin(std::numbers::pi * (i - j) / electrodes)); };
    lenz::Dataset data{.channels = {.columns = {"a", "b", "m", "n"}, .labels = lenz::Matrix(electrodes, 4)},
                       .values = lenz::ComplexMatrix(electrodes, 1)};
    for (int a = 0; a < electrodes; ++a) {
        const int b = (a + 3) % electrodes;
        const int m = (a + 1) % electrodes;
        const int n = (a + 2) % electrodes;
        data.channels.labels.row(a) << a + 1, b + 1, m + 1, n + 1;
        data.values(a) = std::log(chord(m, b) * chord(n, a) / (chord(m, a) * chord(n, b))) / (std::numbers::pi * 0.25);
    }
    return data;
}

} // namespace

int main() try {
    const lenz::Registry registry(lenz::Registry::standardPlaces());
    const lenz::Results results = lenz::Pipeline::fromText(registry, study).withData(measure()).run();

    const lenz::MethodResult& fit = results.methods.front();
    if (fit.status == lenz::Status::Failed) throw std::runtime_error(fit.reason);
    const lenz::State& found = fit.state;
    const lenz::Vector conductivity = found.layout.part(found.parameters, found.layout.find("conductivity", {}));
    fmt::print("conductivity {:.3f} S/m, after {} iterations\n", conductivity.mean(), fit.iterations());
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
