#include "survey.hpp"

#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

constexpr double absent = std::numeric_limits<double>::quiet_NaN();

Eigen::Vector4i quadrupoleAt(const Channels& channels, Index row) { return channels.labels.row(row).cast<int>(); }

/// Midway between the two dipoles. An electrode at infinity does not count.
double placeAlongLine(const Eigen::Vector4i& quadrupole, const Matrix& positions) {
    const auto middle = [&](int first, int second) {
        return (positions(0, (first > 0 ? first : second) - 1) + positions(0, (second > 0 ? second : first) - 1)) / 2;
    };
    return (middle(quadrupole[0], quadrupole[1]) + middle(quadrupole[2], quadrupole[3])) / 2;
}

} // namespace

Matrix tabledPositions(const Dataset* data) {
    if (data == nullptr || !data->channels.tables.contains("positions")) return {};
    const Matrix& table = data->channels.tables.at("positions");
    if (table.rows() < 2 || table.cols() < 2 || table.cols() > 3)
        throw InputError(data->source +
                         ": its \"positions\" need 2 or 3 coordinates for each of at least 2 electrodes.");
    return table.transpose();
}

Matrix givenPositions(const Options& model, const std::optional<Dataset>& listed, const Dataset* data) {
    const std::vector<Options> points = model["electrodes"].items();
    if (points.empty()) {
        const Matrix own = tabledPositions(listed ? &*listed : nullptr);
        return own.size() > 0 ? own : tabledPositions(data);
    }
    Matrix positions(std::ssize(points.front().numbers()), std::ssize(points));
    for (Index i = 0; i < positions.cols(); ++i) {
        const std::vector<double> point = points[i].numbers();
        if (std::ssize(point) != positions.rows())
            throw points[i].error(fmt::format("needs {} coordinates, as the first electrode has.", positions.rows()));
        positions.col(i) = Vector::Map(point.data(), positions.rows());
    }
    return positions;
}

Vector measuredValues(const Channels& quadrupoles, const Dataset* data) {
    Vector values = Vector::Constant(quadrupoles.size(), absent);
    if (data == nullptr || data->values.cols() == 0) return values;
    std::vector<Index> columns;
    columns.reserve(quadrupoles.columns.size());
    for (const std::string& name : quadrupoles.columns) columns.push_back(data->channels.column(name).value_or(-1));
    if (std::ranges::count(columns, -1) > 0) return values;
    const auto keyOf = [](const Vector& labels) { return std::vector<double>(labels.begin(), labels.end()); };
    std::map<std::vector<double>, double> measured;
    for (Index row = 0; row < data->values.rows(); ++row) {
        const Vector labels = data->channels.labels(row, columns);
        if (labels.allFinite() && data->values.row(row).allFinite())
            measured[keyOf(labels)] = data->values(row, 0).real();
    }
    for (Index i = 0; i < values.size(); ++i) {
        if (const auto found = measured.find(keyOf(quadrupoles.labels.row(i))); found != measured.end())
            values[i] = found->second;
    }
    return values;
}

Vector flatFactors(const Channels& quadrupoles, const Matrix& positions) {
    const HalfSpace ground(positions);
    Vector factors(quadrupoles.size());
    for (Index i = 0; i < factors.size(); ++i)
        factors[i] = ground.factor(quadrupoleAt(quadrupoles, i)).value_or(absent);
    return factors;
}

std::vector<Plot> pseudosections(const Channels& quadrupoles, const Matrix& positions, const Vector& measured,
                                 const Vector& predicted) {
    const HalfSpace ground(positions);
    Series places{.style = Series::Style::Points};
    for (Index i = 0; i < quadrupoles.size(); ++i) {
        const Eigen::Vector4i quadrupole = quadrupoleAt(quadrupoles, i);
        places.x.push_back(placeAlongLine(quadrupole, positions));
        places.y.push_back(ground.factor(quadrupole) ? -ground.medianDepth(quadrupole) : absent);
    }
    // The `hidden` values have no place, and only share in the colour scale.
    const auto section = [&](const char* name, const char* title, const Axis& axis, const Vector& shown,
                             const Vector& hidden) {
        Series series = places;
        series.shades.assign(shown.begin(), shown.end());
        series.shades.insert(series.shades.end(), hidden.begin(), hidden.end());
        series.x.resize(series.shades.size(), absent);
        series.y.resize(series.shades.size(), absent);
        return Plot{.name = name,
                    .title = title,
                    .x = {"x", "m"},
                    .y = {"pseudo-depth", "m"},
                    .series = {series},
                    .shade = axis};
    };
    const Axis resistivity{"apparent resistivity", "Ω·m", true};
    const Plot modelled = section("pseudosection", "Modelled pseudosection", resistivity, predicted, measured);
    if (measured.array().isNaN().all()) return {modelled};
    return {section("pseudosection-measured", "Measured pseudosection", resistivity, measured, predicted), modelled,
            section("pseudosection-misfit", "Modelled less measured", {"misfit", "%"},
                    100 * (predicted - measured).cwiseQuotient(measured.cwiseAbs()), {})};
}

} // namespace lenz::ert
