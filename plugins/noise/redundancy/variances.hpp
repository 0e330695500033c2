#pragma once

#include <lenz/noise.hpp>

namespace lenz::redundancy {

/// The size of a source's draws.
struct Level {
    double typical = 0;
    std::map<int, double> bySensor; ///< Under 0 for draws that belong to no sensor.
};

struct Variances {
    std::vector<Level> levels; ///< Standard deviations, one for each source.
    double redundancy = 0;     ///< The number of data that no signal can explain.
    SparseMatrix whitening;
    Vector errors; ///< The standard deviation of each datum.
};

/// The sizes of noise sources, from the part of a residual that lies outside the range of `signals`: restricted maximum
/// likelihood, by the iteration of Fellner and Schall. A sensor's level is drawn towards the median of all sensors.
///
/// The first source has one draw for each datum, and its level is at least `floor`. With too little redundancy it has
/// the level 1, and the others have none.
[[nodiscard]] Variances estimateVariances(const std::vector<NoiseSource>& sources, const SparseMatrix& signals,
                                          const Vector& residual, double floor);

/// The lower Cholesky factor of the Gram matrix of some columns, which may depend on each other.
[[nodiscard]] Matrix gramFactor(Matrix gram);

} // namespace lenz::redundancy
