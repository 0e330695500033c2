#include "series.hpp"

#include <fmt/core.h>

namespace lenz::vtu {

Collection::Collection(const Results& setup, GrowingFolder& folder) : setup_(setup), folder_(folder) {
    for (std::size_t m = 0; m < setup.methods.size(); ++m) {
        const State& state = setup.methods[m].state;
        if (const std::optional<std::size_t> image = state.imageBlock()) {
            const Field& field = *state.layout.blocks()[*image].field;
            tracks_.push_back({m, &field, Grid(field)});
        }
    }
}

void Collection::add(const Batch& batch) {
    for (Track& track : tracks_) {
        const MethodResult& method = setup_.methods[track.method];
        const Matrix& frames = batch.methods[track.method].parameters;
        if (frames.cols() == 0) continue;
        const std::filesystem::path place = method.name;
        std::string entries =
            track.listed == 0 ? "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n"
                              : "";
        for (Index j = 0; j < frames.cols(); ++j) {
            if (frames.col(j).hasNaN()) continue;
            const std::string file = fmt::format("frames/{:06}.vtu", batch.numbers[j]);
            folder_.write(place / file,
                          track.grid.file("", blockArrays(method.state.layout, frames.col(j), *track.field, &method)));
            entries += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", batch.numbers[j], file);
        }
        folder_.writeAt(place / "series.pvd", track.listed, entries + "</Collection>\n</VTKFile>\n");
        track.listed += entries.size();
    }
}

} // namespace lenz::vtu
