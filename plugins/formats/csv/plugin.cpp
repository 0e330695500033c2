#include "csv.hpp"

#include <lenz/plugin.hpp>

LENZ_PLUGIN(registrar) {
    // Any text could be a table, so readers of more particular formats are asked first.
    registrar
        .add<lenz::Reader, lenz::csv::TableReader>(
            "csv", "A table of channel columns, values and errors; or bare rows of values.")
        .priority = 2;
    registrar.add<lenz::Exporter, lenz::csv::TableExporter>("csv", "A table, with patterns and positions beside it.")
        .priority = 10;
    registrar
        .add<lenz::Writer, lenz::csv::TableWriter>(
            "csv", "The data, the comparison, and each method's predictions, rasters and labels.")
        .priority = 30;
}
