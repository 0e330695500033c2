#include "positions.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ohm {
namespace {

/// x, y and z in rows. Without a header, the columns are x; x z; or x y z.
Matrix coordinatesOf(Section section) {
    const std::array<std::string, 3> axes{"x", "y", "z"};
    if (section.columns.empty())
        section.columns.assign(axes.begin(), axes.begin() + std::min<Index>(3, std::ssize(section.rows[0])));
    if (section.units.empty() && section.columns.size() == 2) section.columns[1] = "z";
    Matrix coordinates = Matrix::Zero(3, std::ssize(section.rows));
    for (int axis = 0; axis < 3; ++axis) {
        if (axis > 0 && !section.has(axes.at(axis))) continue;
        coordinates.row(axis) = section.numbers(axes.at(axis), "m");
        for (Index i = 0; i < coordinates.cols(); ++i) {
            if (!std::isfinite(coordinates(axis, i))) throw section.error(i, axes.at(axis), "a number is needed here.");
        }
    }
    return coordinates;
}

} // namespace

Matrix positionsOf(const Section& electrodes, const Section& topography) {
    if (electrodes.rows.size() < 2) throw InputError(electrodes.source + ": a survey needs at least two electrodes.");
    Matrix all = coordinatesOf(electrodes);
    const Index count = all.cols();
    if (!topography.rows.empty()) {
        const double apart = median(spacings(all)) / 4;
        const Matrix points = coordinatesOf(topography);
        for (const auto& point : points.colwise()) {
            if ((all.colwise() - point).colwise().norm().minCoeff() < apart) continue;
            all.conservativeResize(3, all.cols() + 1);
            all.rightCols(1) = point;
        }
    }
    if (all.row(1).isZero(0)) return all({0, 2}, Eigen::all);
    if (!all.row(2).isZero(0)) return all;

    // The format lets y be the second coordinate of any 2D problem.
    if (formsOutline(all.topRows(2))) return all.topRows(2);
    const Vector steps = all.row(0).segment(1, count - 1) - all.row(0).head(count - 1);
    if (electrodes.has("z") || (steps.minCoeff() <= 0 && steps.maxCoeff() >= 0)) return all;
    logInfo(electrodes.source + ": the electrodes are a line with no z, so y is taken as their height.");
    return all.topRows(2);
}

} // namespace lenz::ohm
