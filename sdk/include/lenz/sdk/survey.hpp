#pragma once

#include <lenz/algebra.hpp>

#include <optional>
#include <vector>

// The layout of a survey's electrodes. Positions are in columns: (x, z) in a section, or (x, y, z); z is up.

namespace lenz {

/// A section's positions gain y = 0.
[[nodiscard]] Matrix inSpace(const Matrix& positions);

/// The positions in a vertical section, if they lie in one to a quarter of their spacing. Unless that section runs
/// along x, its first coordinate is the distance from the first position.
[[nodiscard]] std::optional<Matrix> inSection(const Matrix& positions);

/// From each position to the nearest other one that is not the same; infinite if there is none.
[[nodiscard]] Vector spacings(const Matrix& positions);

/// Whether another position lies nearly straight above or below each, and close by.
[[nodiscard]] std::vector<bool> inBoreholes(const Matrix& positions);

/// Whether positions in a plane go once round a body, such as a trunk, in their order.
[[nodiscard]] bool formsOutline(const Matrix& positions);

/// Uniform, flat ground of 1 Ω·m. Boreholes lie below z = 0, or else below the highest electrode. Without them, all
/// electrodes count as on the surface, as instruments reckon.
class HalfSpace {
public:
    explicit HalfSpace(const Matrix& positions);

    /// The geometric factor k of a quadrupole a,b,m,n, in m: its apparent resistivity is k times its resistance.
    /// Electrodes count from 1, and 0 is infinitely far away. Nothing if the resistance is zero or infinite.
    [[nodiscard]] std::optional<double> factor(const Eigen::Vector4i& quadrupole) const;

    /// The depth above which half of the signal arises, after Edwards, "A modified pseudosection for resistivity and
    /// IP". The electrodes are on the surface, and have a factor.
    [[nodiscard]] double medianDepth(const Eigen::Vector4i& quadrupole) const;

private:
    Matrix positions_;
    Matrix images_;
};

} // namespace lenz
