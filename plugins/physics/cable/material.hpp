#pragma once

#include <lenz/algebra.hpp>
#include <lenz/options.hpp>
#include <lenz/sdk/constants.hpp>

#include <numbers>

namespace lenz::cable {

constexpr double pi = std::numbers::pi;

/// A material at one frequency.
struct Medium {
    Complex permeability; ///< μ, H/m.
    Complex conductivity; ///< σ, S/m.
    double omega;         ///< rad/s.

    /// iωσ
    [[nodiscard]] Complex drag() const { return Complex(0, omega) * conductivity; }
    /// γ = √(iωμσ), with Re γ ≥ 0; 1/m.
    [[nodiscard]] Complex wavenumber() const { return std::sqrt(drag() * permeability); }
};

/// Homogenized strands. Hysteresis makes the permeability complex, and σ(ω) = conductivity + ω · slope.
struct Material {
    Complex permeability = 1; ///< Relative.
    Complex conductivity;
    Complex slope;

    [[nodiscard]] static std::vector<Option> properties();
    /// From an object with those properties, or "air".
    [[nodiscard]] static Material read(const Options& options);

    [[nodiscard]] Medium at(double frequency) const;

    /// Warns if the material would deliver power at any of the frequencies. `name` begins the message.
    void warnIfActive(const std::string& name, const std::vector<double>& frequencies) const;
};

} // namespace lenz::cable
