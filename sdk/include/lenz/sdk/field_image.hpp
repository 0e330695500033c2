#pragma once

#include <lenz/findings.hpp>
#include <lenz/image_problem.hpp>

// For algorithms that find objects in an image.

namespace lenz {

/// The first block of unknowns that is an image on a field.
[[nodiscard]] std::optional<std::size_t> imageBlock(const Problem& problem);

/// For an algorithm that describes the image by shapes, under a prior of its own. Throws Unsupported if the problem
/// has further images, or a regularizer.
void requireOwnDescription(const Problem& problem);

/// A problem's image, which must be a field. It refers to the problem.
struct FieldImage {
    /// Throws Unsupported if there is none.
    explicit FieldImage(const Problem& problem);

    std::size_t block; ///< Among the unknowns.
    const ImageProblem& imaging;
};

/// A map that has a value for each unknown of a block, spread over the cells of that block in `parameters`.
[[nodiscard]] Map onCells(Map map, const Problem& problem, std::size_t block, const Layout& parameters);

/// How far an image departs from its median, which a drift of the whole background moves, and objects do not.
struct ContrastRange {
    double median;
    double below;
    double above;
};

/// Single cells beside a sensor do not set it.
[[nodiscard]] ContrastRange contrastRange(const Vector& contrast, const Vector& weights);

} // namespace lenz
