#pragma once

#include <lenz/parameters.hpp>
#include <lenz/sparse.hpp>

namespace lenz::level_set {

/// The cells on which shapes are drawn, and how the model's image follows from them.
struct Support {
    /// The mean of the model's cells that belong to each of its own.
    [[nodiscard]] Vector gather(const Vector& modelValues) const;

    Block image;
    SparseMatrix spread; ///< The model's cells by its own, with a 1 in each row.
    Vector sizes;        ///< Of the model's cells.
};

[[nodiscard]] Support wholeImage(const Block& image);

/// For bodies that do not change along z: the triangles of a 3D image's flat base, each for the cells above it.
[[nodiscard]] Support crossSection(const Block& image, const Options& where);

} // namespace lenz::level_set
