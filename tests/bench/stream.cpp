// Frames through a linear method, in batches, against the bare product of its matrix.

#include "timing.hpp"

#include <lenz/log.hpp>
#include <lenz/runner/stream.hpp>

#include <fmt/core.h>
#include <sys/resource.h>

namespace lenz::bench {
namespace {

long peakKilobytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

void timeStream(const Registry& registry, int electrodes, double size) {
    constexpr Index frames = 96;
    const Pipeline pipeline =
        Pipeline::fromText(registry, R"({
        "lenz": 1,
        "mesh": {"type": "disc", "radius": 1, "electrodes": {"width": 0.1}},
        "model": {"type": "ert", "order": 1, "materials": {"domain": {"conductivity": 1}}},
        "data": {"reference": true, "error": {"of_rms": 0.001}},
        "methods": [{"algorithm": "one-step", "regularizer": {"type": "laplacian", "weight": 100}}]})",
                           {fmt::format("mesh.electrodes.count={}", electrodes), fmt::format("mesh.size={}", size),
                            fmt::format("mesh.edge_size={}", size)});
    Dataset data = pipeline.simulate().data;
    const Matrix values =
        data.values.real().asDiagonal() * (1 + 0.01 * Matrix::Random(data.values.rows(), frames).array()).matrix();
    data.values = values;
    Stream stream(pipeline, data);
    const double streamed = bestSeconds(20, [&] { stream.push(data); });

    const long before = peakKilobytes();
    for (int batch = 0; batch < 100; ++batch) stream.push(data);
    fmt::print("stream, {} further frames: the peak memory grows by {} kB\n", 100 * frames, peakKilobytes() - before);

    const Matrix matrix = Matrix::Random(stream.setup().methods[0].state.layout.blocks()[0].size(), values.rows());
    Matrix images(matrix.rows(), frames);
    const double bare = bestSeconds(20, [&] { images.noalias() = matrix * values; });
    fmt::print("stream, {} cells by {} values: {:.0f} frames/s, which is {:.2f} of the bare product's speed\n",
               matrix.rows(), matrix.cols(), frames / streamed, bare / streamed);
}

} // namespace
} // namespace lenz::bench

int main() try {
    lenz::setVerbosity(lenz::Verbosity::Quiet);
    const lenz::Registry registry(lenz::Registry::standardPlaces());
    lenz::bench::timeStream(registry, 16, 0.05);
    lenz::bench::timeStream(registry, 32, 0.025);
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
