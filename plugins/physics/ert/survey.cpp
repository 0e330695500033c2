#include "survey.hpp"

#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

namespace lenz::ert {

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

Vector flatFactors(const Channels& quadrupoles, const Matrix& positions) {
    const HalfSpace ground(positions);
    Vector factors(quadrupoles.size());
    for (Index i = 0; i < factors.size(); ++i)
        factors[i] = ground.factor(quadrupoles.labels.row(i).cast<int>()).value_or(std::nan(""));
    return factors;
}

} // namespace lenz::ert
