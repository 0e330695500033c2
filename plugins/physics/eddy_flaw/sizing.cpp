#include "sizing.hpp"

#include <map>

namespace lenz::eddy_flaw {
namespace {

/// The metal that one column of cells has lost.
struct ColumnLoss {
    Interval z;
    double area = 0;
    double radialMoment = 0; ///< ∫ r over that area.
    double peak = 0;         ///< The largest fraction that a cell has lost.
};

struct Figure {
    std::string name;
    std::string unit;
    double value;
};

/// Only of the columns that have lost something.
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

/// The thickness that the notches which reach into a column take from it.
double notchedThickness(const Wall& wall, Interval z) {
    double thickness = 0;
    for (const auto& [ring, contrast, cell] : wall.pieces) {
        if (!cell && ring.z.within(z).length() > 0) thickness -= contrast * ring.r.length();
    }
    return thickness;
}

std::vector<Figure> measureLoss(const Wall& wall, const Tube& tube, const std::vector<ColumnLoss>& columns) {
    const double thickness = tube.radii.length();
    double area = 0;
    double axialMoment = 0;
    double radialMoment = 0;
    double depth = 0;
    double totalDepth = 0;
    for (const ColumnLoss& column : columns) {
        area += column.area;
        axialMoment += column.area * column.z.middle();
        radialMoment += column.radialMoment;
        // A flaw within two columns may fill neither. Its loss is spread thin there, and would read as shallow.
        const double filled = columns.size() > 2 ? 1 : column.peak;
        const double own = column.area / (filled * column.z.length());
        depth = std::max(depth, own);
        totalDepth = std::max(totalDepth, own + notchedThickness(wall, column.z));
    }
    std::vector<Figure> figures{{"depth", "", depth / thickness},
                                {"length", "m", area / depth},
                                {"area", "m²", area},
                                {"axial_center", "m", axialMoment / area},
                                {"radial_center", "", (radialMoment / area - tube.radii.low) / thickness}};
    if (!wall.notches.empty()) figures.push_back({"total_depth", "", std::min(totalDepth / thickness, 1.0)});
    return figures;
}

/// From the change of each figure along each column of the covariance's factor, by a small step.
Vector standardErrors(const Wall& wall, const Tube& tube, const Estimate& estimate,
                      const std::vector<Figure>& figures) {
    Vector variances = Vector::Zero(std::ssize(figures));
    for (const auto& direction : estimate.covarianceFactor.colwise()) {
        if (direction.isZero(0)) continue;
        const double step = 1e-7 * tube.conductivity / direction.cwiseAbs().maxCoeff();
        // Towards more loss, since a cell that gains counts as sound.
        const Vector beside = estimate.parameters - std::copysign(step, direction.sum()) * direction;
        const std::vector<Figure> moved = measureLoss(wall, tube, columnLosses(wall, tube, beside));
        for (Index i = 0; i < variances.size(); ++i) {
            variances[i] += std::pow((moved[i].value - figures[i].value) / step, 2);
        }
    }
    return variances.cwiseSqrt();
}

} // namespace

Quantities sizeFlaw(const Wall& wall, const Tube& tube, const Estimate& estimate) {
    // A fit searches all places and depths, so noise alone reaches three standard errors.
    constexpr double significantErrors = 5;
    const std::vector<ColumnLoss> columns = columnLosses(wall, tube, estimate.parameters);
    const bool hasErrors = estimate.covarianceFactor.size() > 0;
    if (columns.empty()) {
        Quantities sound{{"depth", 0.0}, {"area", 0.0, "m²"}};
        if (hasErrors) sound.insert(sound.begin(), {"significant", false});
        return sound;
    }

    const std::vector<Figure> figures = measureLoss(wall, tube, columns);
    const Vector errors = standardErrors(wall, tube, estimate, figures);
    Quantities quantities;
    for (Index i = 0; i < errors.size(); ++i) {
        const auto& [name, unit, value] = figures[i];
        quantities.push_back({name, value, unit});
        if (hasErrors) quantities.push_back({name + "_standard_error", errors[i], unit});
        if (hasErrors && name == "area") {
            quantities.insert(quantities.begin(), {"significant", value > significantErrors * errors[i]});
        }
        if (name == "radial_center") quantities.push_back({"side", std::string(value > 0.5 ? "outer" : "inner")});
    }
    return quantities;
}

} // namespace lenz::eddy_flaw
