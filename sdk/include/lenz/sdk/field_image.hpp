#pragma once

#include <lenz/image_problem.hpp>

// For algorithms that find objects in an image.

namespace lenz {

/// A problem's image, which must be a field. It refers to the problem.
struct FieldImage {
    /// Throws Unsupported if there is none.
    explicit FieldImage(const Problem& problem);

    std::size_t block; ///< Among the unknowns.
    const ImageProblem& imaging;
};

/// How far an image departs from its median, which a drift of the whole background moves, and objects do not.
struct ContrastRange {
    double median;
    double below;
    double above;
};

/// Single cells beside a sensor do not set it.
[[nodiscard]] ContrastRange contrastRange(const Vector& contrast, const Vector& weights);

} // namespace lenz
