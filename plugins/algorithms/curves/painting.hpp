#pragma once

#include "canvas.hpp"

#include <lenz/parametrization.hpp>

namespace lenz::curves {

/// The unknowns of a curve: each vertex's offset along its normal, then the contrast.
[[nodiscard]] inline Index unknownCount(const Curve& curve) { return curve.loop.size() + 1; }

/// The curves after their unknowns, laid end to end, have taken these values.
[[nodiscard]] Curves changed(const Curves& curves, ConstVectorView unknowns);

/// The image of some curves on the background. An edge is blurred over one spacing, so the image is smooth in them.
class Painting final : public Parametrization {
public:
    Painting(const Canvas& canvas, Curves curves) : canvas_(canvas), curves_(std::move(curves)) {}

    Block unknowns() const override;
    Vector values(ConstVectorView unknowns) const override { return paint(unknowns, nullptr); }
    SparseMatrix derivative(ConstVectorView unknowns) const override;
    Vector fit(ConstVectorView /*values*/) const override { return unknowns().start; }

private:
    [[nodiscard]] Vector paint(ConstVectorView unknowns, Entries* slopes) const;

    const Canvas& canvas_;
    Curves curves_;
};

} // namespace lenz::curves
