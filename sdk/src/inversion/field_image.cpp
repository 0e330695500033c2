#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/statistics.hpp>

namespace lenz {
namespace {

std::size_t fieldBlock(const Problem& problem) {
    const std::optional<std::size_t> block = imageBlock(problem);
    if (!block || dynamic_cast<const ImageProblem*>(&problem) == nullptr)
        throw Unsupported("it needs an image, and the model has only plain values.");
    return *block;
}

} // namespace

std::optional<std::size_t> imageBlock(const Problem& problem) {
    const std::vector<Block>& blocks = problem.unknowns().blocks();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (blocks[i].field && blocks[i].role == Role::Image) return i;
    }
    return std::nullopt;
}

void requireOwnDescription(const Problem& problem) {
    if (std::ranges::count(problem.unknowns().blocks(), Role::Image, &Block::role) > 1)
        throw Unsupported("it describes one image, and there are several. List only one under \"estimate\".");
    if (problem.regularized()) throw Unsupported("it has costs of its own, and takes no regularizer.");
}

FieldImage::FieldImage(const Problem& problem)
    : block(fieldBlock(problem)), imaging(dynamic_cast<const ImageProblem&>(problem)) {}

Map onCells(Map map, const Problem& problem, std::size_t block, const Layout& parameters) {
    const Block& unknowns = problem.unknowns().blocks()[block];
    const auto own = std::ranges::find(parameters.blocks(), unknowns.name, &Block::name);
    map.field = own->field;
    if (map.field != unknowns.field) map.values = FieldImage(problem).imaging.shares(block) * map.values;
    return map;
}

ContrastRange contrastRange(const Vector& contrast, const Vector& weights) {
    constexpr double outliers = 0.002; // The part of the domain that may exceed a peak.
    const double median = weightedQuantile(contrast, weights, 0.5);
    return {median, median - weightedQuantile(contrast, weights, outliers),
            weightedQuantile(contrast, weights, 1 - outliers) - median};
}

} // namespace lenz
