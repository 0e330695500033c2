#pragma once

#include "moments.hpp"

#include <cstdint>

namespace lenz::eddy_flaw {

enum class Scattering : std::uint8_t { Nonlinear, Born };

/// The volume integral equation E + k² ∫ G χ E = E₀ at one frequency, in Galerkin's form (1 + k² G C) e = f.
/// C holds ∫ χ φᵢ φⱼ. It has one block for each element, and the equation is solved only where that is not zero.
class IntegralEquation {
public:
    /// The moments C e of the flaw's equivalent current.
    struct Currents {
        std::vector<Index> elements; ///< Those that the flaw touches.
        ComplexMatrix moments;       ///< On those elements, for each field of `drive` and then of `sense`.
    };

    /// Builds all that does not depend on the contrast.
    IntegralEquation(const Inspection& inspection, double frequency, const Wall& wall, const Elements& elements,
                     Scattering scattering);

    /// `contrast` has χ for each cell.
    [[nodiscard]] Currents solve(const Vector& contrast) const;

    /// The change of EMF at each position: 2πσ₀ ∫ χ E E₀ₚ, with E₀ₚ the field of the probe in the sound tube.
    [[nodiscard]] ComplexVector emf(const Currents& currents) const;

    /// That of `emf` by the contrasts: 2πσ₀ ∫ E Eₚ over each cell, where both fields include the flaw's.
    [[nodiscard]] ComplexMatrix derivative(const Currents& currents) const;

private:
    [[nodiscard]] ComplexMatrix incidentOn(const std::vector<Index>& elements) const;
    /// For each position, the product of its drive column in `driven` with its sense column in `sensed`, as a voltage.
    [[nodiscard]] ComplexVector reaction(const ComplexMatrix& driven, const ComplexMatrix& sensed) const;

    Index cellCount_;
    Index positions_;
    double voltageScale_; ///< 2πσ₀ times the current.
    std::vector<Patch> patches_;
    ComplexMatrix incident_;           ///< The columns of `drive`, then those of `sense`.
    std::optional<GreenMatrix> green_; ///< Absent under the Born approximation, E = E₀.
};

} // namespace lenz::eddy_flaw
