#pragma once

#include "canvas.hpp"

namespace lenz::curves {

/// A value with its gradient and a positive semidefinite curvature.
struct Quadratic {
    double value = 0;
    Vector gradient;
    Matrix curvature;
};

/// What curves cost, in the units of ½ misfit. With κ the curvature, each adds
///
///     object + length · ∫ ds + bending · ∫ κ² ds + concavity · (∫ |κ| ds − 2π),
///
/// a Gaussian term for its contrast, and a stiff spring for each vertex that is too near the wall or another curve.
class Prior {
public:
    [[nodiscard]] static std::vector<Option> options();

    Prior(const Options& options, const Canvas& canvas);

    /// By the unknowns of a Painting, at its start.
    [[nodiscard]] Quadratic evaluate(const Curves& curves) const;

    /// Of a circle of middling size, far from all else.
    [[nodiscard]] double objectCost() const;

    /// The least distances between two curves, and from a curve to the wall.
    [[nodiscard]] double gap() const { return gap_; }
    [[nodiscard]] double margin() const { return margin_; }

private:
    void addShape(const Loop& loop, Index first, Quadratic& sum) const;
    void addClearance(const Curves& curves, const std::vector<Index>& firsts, std::size_t own, Quadratic& sum) const;

    const Canvas& canvas_;
    double object_;
    double length_;
    double bending_;
    double concavity_;
    double gap_;
    double margin_;
};

} // namespace lenz::curves
