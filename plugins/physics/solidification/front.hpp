#pragma once

#include <lenz/algebra.hpp>

namespace lenz::solidification {

/// The liquid core's outline, ρ(φ) = Σ cos[n] cos nφ + Σ sin[n − 1] sin nφ.
class Front {
public:
    /// The coefficients of the cosines from order 0, then those of the sines from order 1.
    explicit Front(Vector coefficients) : coefficients_(std::move(coefficients)) {}

    /// Each coefficient's part in ρ at an angle, or in a derivative of ρ.
    [[nodiscard]] Vector basis(double angle, int derivative = 0) const;
    [[nodiscard]] double radius(double angle, int derivative = 0) const {
        return basis(angle, derivative).dot(coefficients_);
    }

    /// The angle at which ρ is greatest (`sign` 1) or least (−1), from 0 to 2π.
    [[nodiscard]] double extremeAngle(double sign) const;

    [[nodiscard]] double area() const;

private:
    Vector coefficients_;
};

} // namespace lenz::solidification
