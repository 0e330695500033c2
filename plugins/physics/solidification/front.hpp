#pragma once

#include <lenz/option.hpp>
#include <lenz/parameters.hpp>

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

[[nodiscard]] Option orderOption();

/// The blocks "cos" and "sin" of a front within a bore, which starts as a circle.
void addFrontBlocks(Layout& parameters, int order, double startRadius, double bore);

} // namespace lenz::solidification
