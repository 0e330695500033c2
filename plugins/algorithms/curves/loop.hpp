#pragma once

#include <lenz/algebra.hpp>

#include <vector>

namespace lenz::curves {

using Spot = Eigen::Vector2d;

/// A closed polygon that runs anticlockwise. Indices of vertices wrap round.
class Loop {
public:
    /// The point of a loop that is nearest to some other.
    struct Foot {
        Index side = 0;
        double along = 0;    ///< From 0 at the side's first vertex to 1 at its second.
        double distance = 0; ///< Negative inside.
        Spot outwards;       ///< The gradient of the distance.
    };

    /// From vertices in columns, in either direction.
    explicit Loop(Matrix vertices);
    [[nodiscard]] static Loop circle(const Spot& centre, double radius);

    [[nodiscard]] const Matrix& vertices() const { return vertices_; }
    [[nodiscard]] Index size() const { return vertices_.cols(); }
    [[nodiscard]] Index wrap(Index i) const { return (i % size() + size()) % size(); }
    [[nodiscard]] Spot vertex(Index i) const { return vertices_.col(wrap(i)); }
    [[nodiscard]] Spot side(Index i) const { return vertex(i + 1) - vertex(i); }
    [[nodiscard]] Spot normal(Index i) const;
    [[nodiscard]] double length() const;
    /// Whether the sides are about equal, and about `spacing` long unless the loop is too small for that.
    [[nodiscard]] bool isEven(double spacing) const;

    [[nodiscard]] Foot nearest(const Spot& point) const;
    /// False only if the point is outside, and farther than `reach`.
    [[nodiscard]] bool mayReach(const Spot& point, double reach) const;

    /// With each vertex moved along its normal. Throws Infeasible if that turns the loop inside out.
    [[nodiscard]] Loop moved(ConstVectorView offsets) const;
    /// With vertices about `spacing` apart, on a spline through the present ones.
    [[nodiscard]] Loop resampled(double spacing) const;
    /// Resampled, with the corners rounded off and the area kept.
    [[nodiscard]] Loop smoothed(double spacing) const;
    /// The vertices from `first` to `last`, going forwards.
    [[nodiscard]] Matrix arc(Index first, Index last) const;

private:
    [[nodiscard]] Index sidesFor(double spacing) const;
    [[nodiscard]] Loop evenlySpaced(double spacing, bool curved) const;

    Matrix vertices_;
    Spot lowest_;
    Spot highest_;
};

/// Turned a quarter anticlockwise.
[[nodiscard]] inline Spot turned(const Spot& vector) { return {-vector.y(), vector.x()}; }

} // namespace lenz::curves
