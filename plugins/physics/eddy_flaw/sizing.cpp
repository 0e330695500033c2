#include "sizing.hpp"

#include <array>
#include <map>

namespace lenz::eddy_flaw {
namespace {

struct Figure {
    const char* name;
    const char* unit;
    double value;
};

/// Of the deepest column, in m. A flaw within two columns may fill neither, so there its loss is spread thin: its depth
/// is then the thickness that the loss would have at its peak value.
double greatestDepth(const std::vector<ColumnLoss>& columns) {
    double depth = 0;
    for (const ColumnLoss& column : columns) {
        const double filled = columns.size() > 2 ? 1 : column.peak;
        depth = std::max(depth, column.area / (filled * column.z.length()));
    }
    return depth;
}

std::array<Figure, 5> measureLoss(const std::vector<ColumnLoss>& columns, const Tube& tube) {
    double area = 0;
    double axialMoment = 0;
    double radialMoment = 0;
    for (const ColumnLoss& column : columns) {
        area += column.area;
        axialMoment += column.area * column.z.middle();
        radialMoment += column.radialMoment;
    }
    const double depth = greatestDepth(columns);
    return {{{"depth", "", depth / tube.radii.length()},
             {"length", "m", area / depth},
             {"area", "m²", area},
             {"axial_center", "m", axialMoment / area},
             {"radial_center", "", (radialMoment / area - tube.radii.low) / tube.radii.length()}}};
}

} // namespace

std::vector<ColumnLoss> columnLosses(const Wall& wall, const Tube& tube, const Vector& conductivity) {
    constexpr double roundOff = 1e-9;
    std::map<double, ColumnLoss> byPosition;
    for (const auto& [ring, weight, cell] : wall.pieces) {
        if (!cell) continue;
        const double lost = 1 - conductivity[*cell] / tube.conductivity;
        if (lost < roundOff) continue;
        const Interval z = wall.cells[*cell].z;
        ColumnLoss& column = byPosition.try_emplace(z.low, ColumnLoss{z}).first->second;
        column.area += weight * lost * ring.area();
        column.radialMoment += weight * lost * ring.area() * ring.r.middle();
        column.peak = std::max(column.peak, lost);
    }
    std::vector<ColumnLoss> columns;
    for (const auto& [position, column] : byPosition) {
        if (column.area > roundOff * tube.radii.length() * column.z.length()) columns.push_back(column);
    }
    return columns;
}

Quantities sizeFlaw(const Wall& wall, const Tube& tube, const Estimate& estimate) {
    const std::vector<ColumnLoss> columns = columnLosses(wall, tube, estimate.parameters);
    if (columns.empty()) return {{"depth", 0.0}, {"area", 0.0, "m²"}};
    const auto figures = measureLoss(columns, tube);

    // The change of each figure along each column of the covariance's factor, by a small step.
    std::vector<double> variances(figures.size());
    for (const auto& direction : estimate.covarianceFactor.colwise()) {
        if (direction.isZero(0)) continue;
        const double step = 1e-7 * tube.conductivity / direction.cwiseAbs().maxCoeff();
        const auto moved = measureLoss(columnLosses(wall, tube, estimate.parameters + step * direction), tube);
        for (std::size_t i = 0; i < figures.size(); ++i) {
            variances[i] += std::pow((moved[i].value - figures[i].value) / step, 2);
        }
    }

    Quantities quantities;
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const auto& [name, unit, value] = figures[i];
        quantities.push_back({name, value, unit});
        if (estimate.covarianceFactor.size() == 0) continue;
        quantities.push_back({std::string(name) + "_error", std::sqrt(variances[i]), unit});
    }
    quantities.push_back({"side", std::string(figures.back().value > 0.5 ? "outer" : "inner")});
    return quantities;
}

} // namespace lenz::eddy_flaw
