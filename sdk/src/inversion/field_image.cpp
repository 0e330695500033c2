#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz {
namespace {

std::size_t fieldBlock(const Problem& problem) {
    const std::optional<std::size_t> block = imageBlock(problem);
    if (!block || dynamic_cast<const ImageProblem*>(&problem) == nullptr)
        throw Unsupported("it needs an image, and the model has only plain values.");
    return *block;
}

} // namespace

FieldImage::FieldImage(const Problem& problem)
    : block(fieldBlock(problem)), imaging(dynamic_cast<const ImageProblem&>(problem)) {}

ContrastRange contrastRange(const Vector& contrast, const Vector& weights) {
    constexpr double outliers = 0.002; // The part of the domain that may exceed a peak.
    const double median = weightedQuantile(contrast, weights, 0.5);
    return {median, median - weightedQuantile(contrast, weights, outliers),
            weightedQuantile(contrast, weights, 1 - outliers) - median};
}

} // namespace lenz
