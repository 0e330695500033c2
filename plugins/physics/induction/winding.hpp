#pragma once

#include <lenz/algebra.hpp>

#include <memory>
#include <vector>

namespace lenz::induction {

using Vector3 = Eigen::Vector3d;

/// A piece of a current of one ampere-turn.
struct CurrentElement {
    Vector3 at;
    Vector3 moment; ///< Its share of the current, times its length and direction; m.
};

/// The form of a winding, in its own coordinates, carrying one ampere-turn.
class Form {
public:
    virtual ~Form() = default;

    /// To the nearest wire; 0 or less within the winding. It changes no faster than the point does.
    [[nodiscard]] virtual double distance(const Vector3& point) const = 0;

    /// The vector potential in free space, by a quadrature that is good to about 1e-6 at the distance `clearance`.
    [[nodiscard]] virtual Vector3 potential(const Vector3& point, double clearance) const = 0;

    /// A quadrature of the current, with `across` points along each side of the section.
    [[nodiscard]] virtual std::vector<CurrentElement> elements(int across) const = 0;
};

/// Wound anticlockwise about z, with a uniform current density, around a rectangle with these sides along x and y.
/// The radii are those of the corners: with no sides, the coil is circular.
struct Bobbin {
    double innerRadius;
    double outerRadius;
    double length;
    Eigen::Vector2d sides;
};

[[nodiscard]] std::shared_ptr<const Form> woundOn(const Bobbin& bobbin);

/// A round wire or bundle along a closed polyline.
[[nodiscard]] std::shared_ptr<const Form> woundAlong(Eigen::Matrix3Xd vertices, double wireRadius);

/// A form in its place.
struct Winding {
    std::shared_ptr<const Form> form;
    Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
    Vector3 origin = Vector3::Zero();
    double turns = 1;

    [[nodiscard]] Vector3 local(const Vector3& point) const { return rotation.transpose() * (point - origin); }
};

} // namespace lenz::induction
