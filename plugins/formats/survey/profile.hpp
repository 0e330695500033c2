#pragma once

#include <lenz/algebra.hpp>

namespace lenz::survey {

/// The surface along a line: straight between its points, and level beyond them.
class Profile {
public:
    /// `x` rises, and is measured along the ground if `alongGround`; otherwise it is horizontal. Throws InputError,
    /// which begins with `source`, if the points cannot be so.
    Profile(const Vector& x, const Vector& heights, bool alongGround, const std::string& source);

    /// A column (x, z) for each point.
    [[nodiscard]] const Matrix& points() const { return points_; }
    /// The distance along the ground to a point. At the first, it is x.
    [[nodiscard]] double distance(Index point) const { return distances_[point]; }

    [[nodiscard]] Eigen::Vector2d atDistance(double distance) const { return along(distances_, distance); }
    [[nodiscard]] Eigen::Vector2d above(double x) const { return along(horizontal_, x); }

private:
    [[nodiscard]] Eigen::Vector2d along(const Vector& measure, double wanted) const;

    Matrix points_;
    Vector horizontal_;
    Vector distances_;
};

} // namespace lenz::survey
