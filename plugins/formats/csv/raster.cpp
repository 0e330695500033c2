#include "csv.hpp"

#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/outline.hpp>
#include <lenz/sdk/shape.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::csv {
namespace {

/// `cell(value)` gives the text for a pixel.
template <class Cell> std::string rasterText(const IndexMatrix& pixels, Cell cell) {
    std::string text;
    for (Index row = 0; row < pixels.rows(); ++row) {
        for (Index column = 0; column < pixels.cols(); ++column) {
            text += cell(pixels(row, column));
            text += column + 1 < pixels.cols() ? ',' : '\n';
        }
    }
    return text;
}

/// From the objects' outlines, which are finer than the cells, if they have them. `samples` is -1 outside the image.
IndexMatrix labelPixels(const MethodResult& method, const IndexMatrix& samples, const Box& frame) {
    const auto outlined = [](const Object& object) { return !object.outlines.empty(); };
    if (method.objects.empty() || !std::ranges::all_of(method.objects, outlined))
        return samples.unaryExpr([&](int i) { return i < 0 ? 0 : static_cast<int>(method.labels.at(i)); });

    IndexMatrix pixels = IndexMatrix::Zero(samples.rows(), samples.cols());
    const Point pitch = (frame.max - frame.min) / samples.rows();
    for (Index row = 0; row < pixels.rows(); ++row) {
        const double y = frame.max[1] - (static_cast<double>(row) + 0.5) * pitch[1];
        for (const Object& object : method.objects) {
            const std::vector<double> edges = crossings(object.outlines, y);
            for (Index column = 0; column < pixels.cols() && !edges.empty(); ++column) {
                const double x = frame.min[0] + (static_cast<double>(column) + 0.5) * pitch[0];
                if ((std::ranges::lower_bound(edges, x) - edges.begin()) % 2 == 1 && samples(row, column) >= 0)
                    pixels(row, column) = static_cast<int>(object.label);
            }
        }
    }
    return pixels;
}

} // namespace

void writeRasters(const State& state, const MethodResult* method, int side, Folder& folder) {
    const std::optional<std::size_t> block = state.imageBlock();
    if (side == 0 || !block) return;
    const std::filesystem::path place = folderOf(method);
    const Field& field = *state.layout.blocks()[*block].field;
    const Box frame{field.mesh->nodes.rowwise().minCoeff(), field.mesh->nodes.rowwise().maxCoeff()};
    const IndexMatrix samples = Locator(field).raster(frame.min, frame.max, side, side);
    const auto values = state.layout.part(state.parameters, *block);
    folder.write(place / "raster.csv",
                 rasterText(samples, [&](int i) { return i < 0 ? "" : fmt::to_string(values[i]); }));
    if (method == nullptr || method->labels.empty()) return;
    folder.write(place / "labels.csv",
                 rasterText(labelPixels(*method, samples, frame), [](int label) { return fmt::to_string(label); }));
}

} // namespace lenz::csv
