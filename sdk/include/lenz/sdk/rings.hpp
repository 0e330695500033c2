#pragma once

#include <lenz/sdk/constants.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace lenz {

/// Coaxial rings of current, as seen from one point. Vector instructions take them together.
template <int Count> struct Rings {
    using Values = std::array<double, Count>;

    Values radii{};
    /// By how much each ring's radius and height exceed the point's. They are given apart, so that they keep their
    /// digits beside the wire.
    Values offsetsR{};
    Values offsetsZ{};
    Values currents{};

    /// A_θ / r, at the point's distance r from the axis. The series of the arithmetic-geometric mean gives
    /// (2 − m) K − 2E as a sum of positive terms, so nothing cancels near the wire, near the axis or far away.
    [[nodiscard, gnu::always_inline]] double potentialOverRadius(double r) const {
        Values nearness{}; // One over the square of the distance to the ring's far side.
        Values m{};
        Values arithmetic{};
        Values geometric{};
        Values gap{}; // Half the difference of the two means, over m.
        Values sum{};
#pragma omp simd
        for (int k = 0; k < Count; ++k) {
            const double rise = offsetsZ[k] * offsetsZ[k];
            nearness[k] = 1 / ((radii[k] + r) * (radii[k] + r) + rise + 1e-100);
            m[k] = 4 * radii[k] * r * nearness[k];
            const double root = std::sqrt((offsetsR[k] * offsetsR[k] + rise) * nearness[k] + 1e-60);
            arithmetic[k] = (1 + root) / 2;
            geometric[k] = std::sqrt(root);
            gap[k] = 1 / (4 * arithmetic[k]);
            sum[k] = 2 * gap[k] * gap[k];
        }
        double power = 2;
        double excess = 0;
        do {
            power *= 2;
            excess = 0;
#pragma omp simd reduction(max : excess)
            for (int k = 0; k < Count; ++k) {
                const double mean = (arithmetic[k] + geometric[k]) / 2;
                geometric[k] = std::sqrt(arithmetic[k] * geometric[k]);
                arithmetic[k] = mean;
                gap[k] *= m[k] * gap[k] / (4 * mean);
                sum[k] += power * gap[k] * gap[k];
                excess = std::max(excess, m[k] * gap[k] - 1e-7 * mean);
            }
        } while (excess > 0);
        double total = 0;
#pragma omp simd reduction(+ : total)
        for (int k = 0; k < Count; ++k)
            total += currents[k] * radii[k] * radii[k] * sum[k] * nearness[k] * std::sqrt(nearness[k]) / arithmetic[k];
        return 2 * vacuumPermeability * total;
    }
};

/// The vector potential A_θ at the radius r, of 1 A in one such ring.
[[nodiscard]] inline double ringPotential(double r, double radius, double offsetR, double offsetZ) {
    return r * Rings<1>{{radius}, {offsetR}, {offsetZ}, {1}}.potentialOverRadius(r);
}

} // namespace lenz
