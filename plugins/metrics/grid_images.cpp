#include "grid_images.hpp"

#include <lenz/sdk/locator.hpp>

#include <algorithm>

namespace lenz::metrics {

std::optional<GridImages> onGrid(const State& result, const State& truth) {
    const std::optional<std::size_t> found = result.imageBlock();
    if (!found) return std::nullopt;
    const Block& foundBlock = result.layout.blocks()[*found];
    const auto twin = std::ranges::find(truth.layout.blocks(), foundBlock.name, &Block::name);
    if (twin == truth.layout.blocks().end() || !twin->field) return std::nullopt;
    const Index dimension = foundBlock.field->points.rows();
    if (dimension != twin->field->points.rows()) return std::nullopt;

    const Locator inResult(*foundBlock.field);
    const Locator inTruth(*twin->field);
    const int side = dimension == 2 ? 160 : 32;
    const std::array strides{1, side, side * side};
    const Point pitch = (inResult.highest() - inResult.lowest()) / side;
    std::vector<int> numbers(side * strides.at(dimension - 1), -1);
    GridImages images{Matrix(dimension, numbers.size())};
    std::vector<Index> resultSamples;
    std::vector<Index> truthSamples;
    for (int place = 0; place < std::ssize(numbers); ++place) {
        const auto along = [&](Index axis) { return place / strides.at(axis) % side; };
        Point point = inResult.lowest();
        for (Index axis = 0; axis < dimension; ++axis) point[axis] += (along(axis) + 0.5) * pitch[axis];
        const int own = inResult.sampleAt(point);
        const int other = own < 0 ? -1 : inTruth.sampleAt(point);
        if (other < 0) continue;
        const int number = numbers[place] = static_cast<int>(resultSamples.size());
        resultSamples.push_back(own);
        truthSamples.push_back(other);
        images.points.col(number) = point;
        for (Index axis = 0; axis < dimension; ++axis) {
            const int before = along(axis) > 0 ? numbers[place - strides.at(axis)] : -1;
            if (before >= 0) images.links.push_back({before, number, pitch.prod() / pitch[axis], pitch[axis]});
        }
    }
    if (resultSamples.empty()) return std::nullopt;
    images.points.conservativeResize(dimension, std::ssize(resultSamples));
    images.found = result.layout.part(result.parameters, *found)(resultSamples);
    images.wanted = truth.layout.part(truth.parameters, twin - truth.layout.blocks().begin())(truthSamples);
    images.background = foundBlock.start(resultSamples);
    return images;
}

} // namespace lenz::metrics
