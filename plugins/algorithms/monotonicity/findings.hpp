#pragma once

#include "posterior.hpp"

#include <lenz/sparse.hpp>

namespace lenz::monotonicity {

/// States what is known of the pixels in an outcome, on the cells of the image.
struct Findings {
    /// Its labels and objects.
    void addSet(Outcome& outcome, const PixelSet& set, Label label, double value) const;
    void addBounds(Outcome& outcome, const Bounds& bounds) const;
    void addPosterior(Outcome& outcome, const Posterior& posterior) const;

    std::shared_ptr<const Field> cells;
    SparseMatrix shares; ///< Cells by pixels.
};

} // namespace lenz::monotonicity
