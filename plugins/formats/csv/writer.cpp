#include "csv.hpp"

#include <lenz/sdk/channel_files.hpp>
#include <lenz/sdk/standings.hpp>

#include <fmt/format.h>

namespace lenz::csv {
namespace {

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
    const auto side = static_cast<int>(results.pipeline["output"]["raster"].numberOr(0));
    const TableExporter table;
    table.write(results.data, "data.csv", folder);
    if (results.reference) table.write(*results.reference, "reference.csv", folder);
    if (results.highReference) table.write(*results.highReference, "high_reference.csv", folder);
    if (!results.methods.empty()) folder.write("comparison.csv", comparisonText(results.methods));
    if (results.truth) writeRasters(*results.truth, nullptr, side, folder);
    for (const MethodResult& method : results.methods) {
        if (method.predicted.size() == 0) continue;
        Dataset predicted{.channels = results.data.channels, .values = method.predicted};
        predicted.channels.complex = predicted.channels.complex || !method.predicted.imag().isZero(0);
        table.write(predicted, std::filesystem::path(method.name) / "predicted.csv", folder);
        writeRasters(method.state, &method, side, folder);
    }
}

} // namespace lenz::csv
