#pragma once

#include "front.hpp"
#include "green.hpp"

namespace lenz::solidification {

/// A mushy zone: along each ray, the conductivity changes linearly across `width` about the front.
struct Band {
    Band(const Front& front, double bandWidth);

    [[nodiscard]] bool isConcentric() const { return radii.minCoeff() == radii.maxCoeff(); }

    double width;
    Eigen::ArrayXd radii; ///< Of the front, at equal angles from 0.
    double inner;         ///< All within is liquid,
    double outer;         ///< and all beyond is solid.
};

/// Sensors by sources, less those of the all-solid pipe.
[[nodiscard]] ComplexMatrix bandVoltages(const Rig& rig, const LayeredPipe& pipe, const Band& band);

} // namespace lenz::solidification
