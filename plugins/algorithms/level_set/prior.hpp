#pragma once

#include "band.hpp"

#include <lenz/regularizer.hpp>

namespace lenz::level_set {

/// Which partitions are plausible: those with little surface, whose fitted contrasts are near the expected ones.
///
/// The data hardly notice an object that shrinks while its strength grows. So that the prior does not press for that,
/// a surface costs in proportion to the power (d − 1) / d of its phase's strength, in d dimensions.
class Prior final : public Regularizer {
public:
    /// `smoothing` is the cost of a surface as large as a side of the field's square or cube.
    Prior(std::shared_ptr<const Band> band, double smoothing) : band_(std::move(band)), smoothing_(smoothing) {}

    Penalty evaluate(ConstVectorView deviation) const override;

private:
    /// Adds the derivatives of a surface's cost by the levels, and gives that cost.
    double addSurface(std::size_t phase, const Vector& levels, double weight, Vector& gradient,
                      Entries& curvature) const;

    std::shared_ptr<const Band> band_;
    double smoothing_;
};

} // namespace lenz::level_set
