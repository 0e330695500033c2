#include "csv.hpp"

#include <lenz/sdk/channel_files.hpp>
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

/// `method` is null for the truth.
void writeRasters(const State& state, const MethodResult* method, int side, Folder& folder) {
    const std::optional<std::size_t> block = state.imageBlock();
    if (side == 0 || !block) return;
    const std::filesystem::path place = method != nullptr ? method->name : "";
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

std::string comparisonText(const std::vector<MethodResult>& methods) {
    const Standings tables = standings(methods);
    std::string header;
    std::string rows;
    for (std::size_t i = 0; i < methods.size(); ++i) {
        header = "method,algorithm";
        rows += cellOf({"", methods[i].name}) + "," + cellOf({"", methods[i].algorithm});
        for (const Quantities& figures : {tables.fits[i], tables.scores[i]}) {
            for (const Quantity& figure : figures) {
                header += "," + csvCell(figure.name);
                rows += "," + cellOf(figure);
            }
        }
        rows += '\n';
    }
    return header + '\n' + rows;
}

} // namespace

std::string cellOf(const Quantity& figure) {
    if (const auto* number = std::get_if<double>(&figure.value)) return fmt::to_string(*number);
    return csvCell(toText({figure.name, figure.value}));
}

void TableWriter::write(const Results& results, Folder& folder) const {
    const TableExporter table;
    table.write(results.data, "data.csv", folder);
    if (results.reference) table.write(*results.reference, "reference.csv", folder);
    if (results.highReference) table.write(*results.highReference, "high_reference.csv", folder);
    if (!results.methods.empty()) folder.write("comparison.csv", comparisonText(results.methods));
    if (results.truth && results.methods.empty()) writeRasters(*results.truth, nullptr, results.raster, folder);
    for (const MethodResult& method : results.methods) {
        if (method.predicted.size() == 0) continue;
        Dataset predicted{.channels = results.data.channels, .values = method.predicted};
        predicted.channels.complex = predicted.channels.complex || !method.predicted.imag().isZero(0);
        table.write(predicted, std::filesystem::path(method.name) / "predicted.csv", folder);
        writeRasters(method.state, &method, results.raster, folder);
    }
}

} // namespace lenz::csv
