#include "electrodes.hpp"

#include <lenz/limits.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey {
namespace {

constexpr double farthest = 1e12; // Metres.

/// The axes that a survey keeps.
std::vector<int> axesOf(const Matrix& points, Index electrodes, bool hasHeights, const std::string& source) {
    if (points.row(1).isZero(0)) return {0, 2};
    if (!points.row(2).isZero(0)) return {0, 1, 2};
    // Programs let y be the second coordinate of any 2D problem.
    if (formsOutline(points.topRows(2))) return {0, 1};
    const Vector steps = points.row(0).segment(1, electrodes - 1) - points.row(0).head(electrodes - 1);
    if (hasHeights || (steps.minCoeff() <= 0 && steps.maxCoeff() >= 0)) return {0, 1, 2};
    logInfo(source + ": the electrodes are a line with no z, so y is taken as their height.");
    return {0, 1};
}

std::vector<Index> standingApart(const Matrix& points, const Matrix& electrodes) {
    if (points.cols() == 0) return {};
    const double apart = median(spacings(electrodes)) / 4;
    std::multimap<double, Index> alongX;
    for (Index i = 0; i < electrodes.cols(); ++i) alongX.emplace(electrodes(0, i), i);
    std::vector<Index> kept;
    for (Index i = 0; i < points.cols(); ++i) {
        const auto isNear = [&](const auto& entry) {
            return (electrodes.col(entry.second) - points.col(i)).norm() < apart;
        };
        if (std::none_of(alongX.lower_bound(points(0, i) - apart), alongX.upper_bound(points(0, i) + apart), isNear))
            kept.push_back(i);
    }
    return kept;
}

} // namespace

Matrix coordinatesOf(const TextTable& table, std::size_t firstColumn) {
    Matrix coordinates = Matrix::Zero(3, table.size());
    if (table.size() == 0) return coordinates;
    const auto take = [&](int axis, std::optional<std::size_t> column) {
        if (column) coordinates.row(axis) = table.required(*column, {"m"});
    };
    if (table.header().empty()) {
        const auto count = static_cast<int>(std::min<std::size_t>(3, table.width() - firstColumn));
        for (int j = 0; j < count; ++j) take(count == 2 ? 2 * j : j, firstColumn + j);
    } else {
        take(0, table.requiredColumn({"x", "easting", "distance"}));
        take(1, table.anyColumn({"y", "northing"}));
        take(2, table.anyColumn({"z", "elevation", "height"}));
    }
    return coordinates;
}

void setElectrodes(Survey& survey, const Matrix& electrodes, bool hasHeights, const Matrix& topography) {
    if (electrodes.cols() < 2) throw InputError(survey.source + ": a survey needs at least two electrodes.");
    Matrix all(3, electrodes.cols() + topography.cols());
    limits::check(survey.source, static_cast<double>(all.cols()), limits::sensors);
    all << electrodes, topography;
    if (!(all.array().abs() < farthest).all())
        throw InputError(fmt::format("{}: a coordinate is not within {:g} m.", survey.source, farthest));
    const std::vector<int> axes = axesOf(all, electrodes.cols(), hasHeights, survey.source);
    survey.electrodes = electrodes(axes, Eigen::all);
    survey.topography = topography(axes, standingApart(topography, electrodes));
}

void numberByPlace(Survey& survey, const Matrix& places) {
    const auto keyOf = [&](Index i) { return std::array{places(1, i), places(0, i), places(2, i)}; };
    std::map<std::array<double, 3>, Index> numbers;
    for (Index i = 0; i < places.cols(); ++i) {
        if (!places.col(i).hasNaN()) numbers[keyOf(i)];
    }
    Matrix electrodes(3, std::ssize(numbers));
    Index count = 0;
    for (auto& [key, number] : numbers) {
        electrodes.col(count) << key[1], key[0], key[2];
        number = ++count;
    }
    survey.quadrupoles.resize(places.cols() / 4, 4);
    for (Index i = 0; i < places.cols(); ++i)
        survey.quadrupoles(i / 4, i % 4) = places.col(i).hasNaN() ? 0 : static_cast<double>(numbers.at(keyOf(i)));
    setElectrodes(survey, electrodes, true);
}

} // namespace lenz::survey
